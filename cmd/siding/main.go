// Siding schedules two-way traffic on a single lane with passing places. Run "siding help" for its commands.
package main

import "example.com/siding/cli"

func main() { cli.Main() }
