// Package project holds only tests, of the repository as a whole: the layers of its packages, its use from another
// module, its examples, and the commands and links in its docs.
package project
