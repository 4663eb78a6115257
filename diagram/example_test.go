package diagram_test

import (
	"fmt"
	"log"
	"regexp"
	"strings"

	"example.com/siding/diagram"
	"example.com/siding/model"
)

func ExampleWrite() {
	in := &model.Instance{Segments: []model.Segment{{Transit: 10}, {Transit: 14}}, Jobs: []model.Job{
		{ID: "Anna", Direction: model.Right},
		{ID: "Berta", Direction: model.Left},
	}}
	s := &model.Schedule{Jobs: []model.JobStarts{{ID: "Anna", Starts: []int64{0, 14}}, {ID: "Berta", Starts: []int64{0, 14}}}}

	var svg strings.Builder // or a file
	if err := diagram.Write(&svg, diagram.SVG, in, s, diagram.Options{Title: "A meeting", Words: diagram.Trains}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(regexp.MustCompile("<desc>(.*)</desc>").FindStringSubmatch(svg.String())[1])
	// Output: Time-distance diagram. Valid. 2 trains, total waiting 4.
}
