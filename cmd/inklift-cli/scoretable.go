package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"inklift/app/batch"
	"inklift/processing/metric"
)

type scoreRow struct {
	Page string `json:"page"`
	metric.Scores
}

// scoreTable holds at least one row.
type scoreTable struct {
	rows    []scoreRow
	several bool // it ends with the mean
}

// column is one measure of one row.
type column struct {
	name     string
	decimals int
	value    *float64
}

func columnsOf(s *metric.Scores) []column {
	columns := []column{
		{"fm", 2, &s.FM}, {"precision", 2, &s.Precision}, {"recall", 2, &s.Recall}, {"pseudo_fm", 2, &s.PseudoFM},
		{"accuracy", 2, &s.Accuracy}, {"psnr", 2, &s.PSNR}, {"drd", 2, &s.DRD}, {"nrm", 4, &s.NRM}, {"mpm", 6, &s.MPM},
		{"chi_square", 4, &s.ChiSquare}, {"rae", 4, &s.RAE},
	}
	if s.NU != nil {
		columns = append(columns, column{"nu", 4, s.NU}, column{"av", 4, s.AV})
	}
	// New columns go last, for scripts that count them.
	return append(columns, column{"lost_marks", 2, &s.LostMarks})
}

func (t scoreTable) mean() metric.Scores {
	var mean metric.Scores
	if t.rows[0].NU != nil {
		mean.NU, mean.AV = new(float64), new(float64)
	}
	sums := columnsOf(&mean)
	for _, row := range t.rows {
		for i, c := range columnsOf(&row.Scores) {
			*sums[i].value += *c.value
		}
	}
	for _, sum := range sums {
		*sum.value /= float64(len(t.rows))
	}
	return mean
}

// object has the measures at its top either way, so one script reads both.
func (t scoreTable) object() any {
	if !t.several {
		return t.rows[0].Scores
	}
	return struct {
		metric.Scores
		Pages []scoreRow `json:"pages"`
	}{t.mean(), t.rows}
}

func (t scoreTable) cells(name func(string) string, number func(column) string) [][]string {
	head := []string{"page"}
	for _, c := range columnsOf(&t.rows[0].Scores) {
		head = append(head, c.name)
	}
	rows, lines := t.rows, [][]string{head}
	if t.several {
		rows = append(rows[:len(rows):len(rows)], scoreRow{"mean", t.mean()})
	}
	for _, row := range rows {
		line := []string{name(row.Page)}
		for _, c := range columnsOf(&row.Scores) {
			line = append(line, number(c))
		}
		lines = append(lines, line)
	}
	return lines
}

func (t scoreTable) text() []byte {
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	oneLine := strings.NewReplacer("\t", " ", "\n", " ").Replace
	for _, line := range t.cells(oneLine, func(c column) string { return strconv.FormatFloat(*c.value, 'f', c.decimals, 64) }) {
		fmt.Fprintln(table, strings.Join(line, "\t")+"\t")
	}
	table.Flush()
	return text.Bytes()
}

func (t scoreTable) csv() ([]byte, error) {
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(t.cells(batch.TextCell, func(c column) string { return strconv.FormatFloat(*c.value, 'f', -1, 64) }))
	return text.Bytes(), err
}
