package format

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/ettp"
)

var (
	ruleField  = field{"rule", "kind", "type", "constraint"}
	whenField  = field{"when", "value", "slots", "slot", "limit", "dates", "date"}
	otherField = field{"other", "otherexam", "otherexams", "secondexam"}

	// "after" and "directly after" are the rules Before and Followed, read backwards.
	ruleNames = map[ettp.RuleKind]field{
		ettp.Only:     {"only", "fixed", "fix", "fixedto", "limited", "limitedto", "allowed", "onlyin", "onlyon"},
		ettp.Never:    {"never", "not", "barred", "barredfrom", "forbidden", "notin", "noton", "avoid"},
		ettp.Together: {"together", "sameslot", "sametime", "coincide"},
		ettp.Apart:    {"apart", "differentslots", "differenttimes", "nottogether"},
		ettp.Before:   {"before", "after"},
		ettp.Followed: {"followedby", "followed", "directlybefore", "immediatelybefore", "directlyafter", "immediatelyafter"},
		ettp.AtMost:   {"atmost", "max", "maximum"},
	}

	workload = regexp.MustCompile(`^(\d{1,6})(?: ?exams?)? ?(?:in any|in|per|a|/) ?(\d{1,6})? ?(?:days?)?$`)
)

func readRules(s sheet, in *ettp.Instance, order dateOrder) error {
	header, err := s.header(ruleField)
	if err != nil {
		return err
	}
	kind, when := ruleField.in(header), whenField.in(header)
	examColumns := slices.Concat(matching(header, examHeaders), matching(header, []*regexp.Regexp{numberedExamHeader}), []int{otherField.in(header)})
	finder := newExamFinder(in.Exams)
	return s.each(header, func(r row) error {
		if strings.HasPrefix(r.cells[0], "#") {
			return nil
		}
		if len(r.cells) > len(header.cells) {
			return r.fail("more cells than the header has; put a list in one cell")
		}
		rule := ettp.Rule{Source: r.String()}
		for _, column := range examColumns {
			exams, err := finder.findList(r.cell(column))
			if err != nil {
				return r.fail(err.Error())
			}
			rule.Exams = append(rule.Exams, exams...)
		}
		if err := completeRule(&rule, r.cell(kind), r.cell(when), in, order); err != nil {
			return r.fail(err.Error())
		}
		in.Rules = append(in.Rules, rule)
		return nil
	})
}

func completeRule(rule *ettp.Rule, name, when string, in *ettp.Instance, order dateOrder) (err error) {
	for kind, names := range ruleNames {
		if slices.Contains(names, plain(name)) {
			rule.Kind = kind
		}
	}
	switch rule.Kind {
	case "":
		return errors.New("unknown rule " + excerpt(name) + ": use fixed, only, never, together, apart, before, after, followed by, directly after or at most")
	case ettp.AtMost:
		parts := workload.FindStringSubmatch(strings.ToLower(strings.Join(strings.Fields(when), " ")))
		if parts == nil || rule.Exams != nil {
			return errors.New(`"at most" covers all exams, and needs a limit such as "2 in 1 day" under "when"`)
		}
		rule.Count, _ = strconv.Atoi(parts[1]) // the pattern has checked both
		if rule.Days = 1; parts[2] != "" {
			rule.Days, _ = strconv.Atoi(parts[2])
		}
		if rule.Count == 0 || rule.Days == 0 {
			return errors.New("the limit must allow at least one exam in at least one day")
		}
	case ettp.Only, ettp.Never:
		if rule.Exams == nil {
			return errors.New("the rule names no exam")
		}
		if rule.Slots, err = parseWhen(when, in, order); err == nil && rule.Slots == nil && rule.Kind == ettp.Only {
			return errors.New("no slot of the calendar matches " + excerpt(when))
		}
	default:
		if different := slices.Compact(slices.Sorted(slices.Values(rule.Exams))); len(different) < max(2, len(rule.Exams)) || when != "" {
			return errors.New(excerpt(name) + ` needs two or more different exams, and nothing under "when"`)
		}
		if strings.HasSuffix(plain(name), "after") {
			slices.Reverse(rule.Exams)
		}
	}
	return err
}

// findList reads the exams in one cell. An id may itself hold separators, so at
// each point it takes the longest stretch that is an id.
func (f examFinder) findList(cell string) (exams []int, err error) {
	const separators, longestID = ",;\n\t ", 400
	for {
		if cell = strings.TrimLeft(cell, separators); cell == "" {
			return exams, nil
		}
		taken, exam := 0, 0
		for end := min(len(cell), longestID); end > 0 && taken == 0; end-- {
			if end == len(cell) || strings.IndexByte(separators, cell[end]) >= 0 {
				if e, found := f.find(cell[:end]); found {
					taken, exam = end, e
				}
			}
		}
		if taken == 0 {
			return nil, fmt.Errorf("there is no exam %s", excerpt(cell[:strings.IndexAny(cell+",", separators)]))
		}
		exams, cell = append(exams, exam), cell[taken:]
	}
}
