package canal_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"example.com/siding"
	"example.com/siding/canal"
	"example.com/siding/diagram"
)

func Example() {
	list, err := canal.Kiel().ReadList(strings.NewReader(`Ship,Direction,Arrival,Group,From,To
Alk,east,2026-05-19 08:00,5,Königsförde,Groß Nordsee
Bekassine,west,2026-05-19 08:10,5,Groß Nordsee,Königsförde
`), canal.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := siding.Solve(context.Background(), list.Instance, siding.Options{Objective: list.Objective})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Bekassine leaves at", list.Time(result.Schedule.Jobs[1].Starts[0]).Format("15:04:05"))

	var workbook bytes.Buffer
	if err := list.WriteTimetable(&workbook, canal.XLSX, result.Schedule); err != nil {
		log.Fatal(err)
	}
	schedule, _, err := list.ReadTimetable(&workbook)
	if err != nil {
		log.Fatal(err)
	}
	values, violations := list.Check(schedule)
	fmt.Println(values.Waiting, "s of waiting,", len(violations), "violations")

	if err := diagram.Write(io.Discard, diagram.SVG, list.Instance, schedule, list.Diagram()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Bekassine leaves at 08:23:03
	// 783 s of waiting, 0 violations
}

func ExampleRead() {
	mill, err := canal.Read(strings.NewReader("Name,km from,km to\nAue,0,0.5\nZoll,6.5,7\n"))
	if err == nil {
		err = mill.Set("max-stop", "45")
	}
	if err != nil {
		log.Fatal(err)
	}
	_, err = mill.ReadList(strings.NewReader("Ship,Direction,Arrival\nAlk,up,08:00\nDommel,west,soon\n"), canal.Options{})
	var problems canal.Problems
	if errors.As(err, &problems) {
		for _, p := range problems {
			fmt.Println(p.Row, p.Column, p.Cause)
		}
	}
	// Output:
	// 2 2 direction "up" is not known; write east (towards Zoll) or west (towards Aue)
	// 3 3 arrival "soon" is not a date and time; write it as 2026-03-13 22:05 or 13.03.2026 22:05
}
