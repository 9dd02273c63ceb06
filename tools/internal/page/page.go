// Package page writes the generated sections of Markdown pages.
package page

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/hybridsearch/hybridsearch/internal/arch"
)

// Fill replaces, for each named section, the lines of the file at path that lie
// between "<!-- begin name -->" and "<!-- end name -->".
func Fill(path string, sections map[string]string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text := string(data)
	for name, section := range sections {
		begin := "<!-- begin " + name + " -->\n"
		end := "<!-- end " + name + " -->"
		before, rest, _ := strings.Cut(text, begin)
		_, after, ok := strings.Cut(rest, end)
		if !ok {
			return fmt.Errorf("%s has no section named %q", path, name)
		}
		text = before + begin + section + end + after
	}
	return os.WriteFile(path, []byte(text), 0o644)
}

// Table returns a table whose first row is its header. Its first labels columns
// are aligned left, and the rest right.
func Table(labels int, rows [][]string) string {
	var b strings.Builder
	for i, row := range rows {
		b.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			b.WriteString("|" + strings.Repeat("---|", labels) + strings.Repeat("--:|", len(row)-labels) + "\n")
		}
	}
	return b.String()
}

// Count returns n, which must not be negative, with commas between thousands.
func Count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Count(n/1000), n%1000)
}

var cpuInfo = regexp.MustCompile(`cpu family\s*: (\d+)\nmodel\s*: (\d+)\nmodel name\s*: (.*)`)

// Machine describes the hardware and the build.
func Machine() string {
	cpu := "unknown processor"
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if m := cpuInfo.FindSubmatch(info); m != nil {
		cpu = fmt.Sprintf("%s (family %s, model %s)", m[3], m[1], m[2])
	}
	return fmt.Sprintf("%s, %d logical CPUs, %s/%s, %s, %s",
		cpu, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version(), arch.Backend())
}
