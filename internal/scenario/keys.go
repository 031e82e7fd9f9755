package scenario

import (
	"github.com/mcvalidate/mcvalidate/internal/catalog"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/sim"
)

// A key is a word of the format. The reader, the schema and the manual all take them from here.
type key struct {
	name    string
	meaning string
	value   schema // less what depends on the model
}

var (
	methods      = []sim.Method{sim.Auto, sim.Plain}
	references   = []results.Reference{results.Simulation, results.ExactFormula}
	expectations = []results.Expectation{results.ExpectAgrees, results.ExpectDiffers, results.ExpectAny}
	claimKinds   = []results.ClaimKind{
		results.FormulaClaim, results.ExpressionClaim, results.ValueClaim, results.PrintedClaim, results.TableClaim,
	}
)

var fileKeys = []key{
	{"title", "what the scenario is about; by default the file's name", anyText},
	{"source", "the paper or study that it checks", anyText},
	{"group", "scenarios with the same group, such as a paper's name, are summed up together; by default the title",
		anyText},
	{"model", "a built-in system, or the description of your own; required",
		schema{AnyOf: []schema{enum(catalog.ModelNames()), ref("description")}}},
	{"parameters", "the model's parameters, for all checks", schema{}},
	{"define", "names for expressions and functions, which the checks may use", schema{Type: []string{"object"}}},
	{"tolerance", "the default for the checks", oneOrList(number)},
	{"max_replications", "the default for the checks", number},
	{"method", "the default for the checks", enum(methods)},
	{"against", "the default for the checks", enum(references)},
	{"checks", "the list of checks", schema{Type: []string{"array"}}},
}

var checkKeys = []key{
	{"name", "what is claimed, in words; by default the quantity's name", anyText},
	{"source", "the figure, table or equation", anyText},
	{"reason", "why the claim is expected to differ, or what was chosen and why", anyText},
	{"finding", "what the check shows if it ends as expected, in a sentence; the run adds the size", anyText},
	{"quantity", "what the claim is about; required", anyText},
	{"parameters", "parameters that add to the file's, or replace them", schema{}},
	{"sweep", "parameters that vary, each with a list or a range; several make a grid", schema{}},
	{"formula", "the claim is one of the quantity's formulas; with no claim at all it is exact", anyText},
	{"expression", "the claim is a formula of your own", anyText},
	{"value", "the claim is this number; with optimum, none claims that no PM is best", anyText},
	{"printed", "the claim is a rounded number, good to half a unit of its last typed digit", number},
	{"table", "the claims are in this file, one a row", anyText},
	{"optimum", "the claim is the best value of this parameter", anyText},
	{"between", "with optimum, the range of the search, as in [10, 200]; required where there is no exact formula",
		schema{Type: []string{"array"}, Items: &number}},
	{"against", "what judges the claim: simulation, or the exact formula. By default it is the exact value of a " +
		"described system where that is cheap, and otherwise simulation", enum(references)},
	{"expect", "agrees (the default) at every point, differs at one or more, or any", enum(expectations)},
	{"tolerance", "relative as in 1% (the default), absolute as in 0.001, or a list of both, of which the wider counts",
		oneOrList(number)},
	{"max_replications", "the most replications for one point", number},
	{"method", "auto (the default) reduces variance; plain plays every history as it would happen", enum(methods)},
}

var rangeKeys = []key{
	{"from", "the first value", number},
	{"to", "the last value; a step that would pass it is left out", number},
	{"step", "the distance between values", number},
	{"points", "in place of step, the number of values, both ends included", number},
	{"log", "true spaces the points evenly on a logarithmic scale", schema{Type: []string{"boolean"}}},
}

var modelKeys = []key{
	{"state", "the variables, each with its first value or its words", setOf(schema{})},
	{"flow", "rates of change between events", setOf(formula)},
	{"events", "what can happen; required", setOf(ref("event"))},
	{"quantities", "what is measured; required", setOf(ref("quantity"))},
}

var eventKeys = []key{
	{"for", "as in i in 1..n: one event for each i, each with its own clock", anyText},
	{"when", "the event can happen only while this holds; by default always", formula},
	{"after", "its delay, computed when its clock starts; inf is never", formula},
	{"speed", "how fast that delay is used up; by default 1, and 0 pauses the clock", formula},
	{"rate", "in place of after: its intensity, which follows the state", formula},
	{"then", "what it does: a statement, or a list of them", ref("statements")},
}

var statementKeys = []key{
	{"if", "the condition of a branch", formula},
	{"for", "as in j in 1..n: a loop", anyText},
	{"then", "the statements of the branch or the loop", ref("statements")},
	{"else", "the statements if the condition is false", ref("statements")},
}

var quantityKeys = []key{
	{"total", "the integral of this over the history", formula},
	{"average", "the total, per included, over the history's length; with no at or until, the long-run average", formula},
	{"final", "the value of this when the history ends, plus per", formula},
	{"per", "events, each with what it adds when it happens", setOf(formula)},
	{"at", "the history ends at this time, events at it included", formula},
	{"until", "the history ends when this condition first holds, or this event first happens", formula},
	{"over", "divides the mean by that of another quantity, or by the count of an event", anyText},
	{"better", "which way is better, for optimize and optimum", enum([]string{"higher", "lower"})},
}

func keyNames(keys []key) []string {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.name
	}
	return names
}

func allParameterNames() []string {
	var names []string
	for _, m := range catalog.Models {
		names = append(names, m.ParameterNames()...)
	}
	return names
}
