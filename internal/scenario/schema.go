package scenario

import (
	"encoding/json"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/catalog"
)

// A schema is the part of JSON Schema (draft 7, which editors know best) that scenarios need.
type schema struct {
	Dialect     string            `json:"$schema,omitempty"`
	Ref         string            `json:"$ref,omitempty"`
	Description string            `json:"description,omitempty"`
	Type        []string          `json:"type,omitempty"`
	Enum        []string          `json:"enum,omitempty"`
	Pattern     string            `json:"pattern,omitempty"`
	Required    []string          `json:"required,omitempty"`
	Properties  map[string]schema `json:"properties,omitempty"`
	Others      *bool             `json:"additionalProperties,omitempty"`
	Each        map[string]schema `json:"patternProperties,omitempty"`
	Items       *schema           `json:"items,omitempty"`
	AnyOf       []schema          `json:"anyOf,omitempty"`
	AllOf       []schema          `json:"allOf,omitempty"`
	If          *schema           `json:"if,omitempty"`
	Then        *schema           `json:"then,omitempty"`
	Definitions map[string]schema `json:"definitions,omitempty"`
}

var (
	anyText = schema{Type: []string{"string", "number"}}
	formula = schema{Type: []string{"string", "number", "boolean"}}
	number  = schema{Type: []string{"number", "string"}, Pattern: `^[-+−]?[.,]?[0-9]`} // as text: 1%, 2/3, 1e7
)

func enum[T ~string](choices []T) schema {
	var s schema
	for _, choice := range choices {
		s.Enum = append(s.Enum, string(choice))
	}
	return s
}

func oneOrList(item schema) schema {
	return schema{AnyOf: []schema{item, {Type: []string{"array"}, Items: &item}}}
}

// setOf is an object whose keys the user names.
func setOf(value schema) schema {
	return schema{Type: []string{"object"}, Each: map[string]schema{"": value}}
}

func (s schema) means(description string) schema {
	s.Description = description
	return s
}

func ref(name string) schema { return schema{Ref: "#/definitions/" + name} }

// closed is an object with these properties and no others.
func closed(properties map[string]schema, required ...string) schema {
	return schema{Type: []string{"object"}, Properties: properties, Required: required, Others: new(false)}
}

func properties(keys []key) map[string]schema {
	all := map[string]schema{}
	for _, k := range keys {
		all[k.name] = k.value.means(k.meaning)
	}
	return all
}

// where applies a schema to the objects in which a key has a value.
func where(key, value string, then map[string]schema) schema {
	return schema{
		If:   &schema{Properties: map[string]schema{key: enum([]string{value})}, Required: []string{key}},
		Then: &schema{Properties: then},
	}
}

// schemaJSON derives the schema of scenario files from the catalog.
func schemaJSON() ([]byte, error) {
	root := closed(properties(fileKeys), "model")
	root.Dialect = "http://json-schema.org/draft-07/schema#"
	root.Description = "A scenario for mcvalidate"
	checks := root.Properties["checks"]
	checks.Items = new(closed(properties(checkKeys), "quantity"))
	root.Properties["checks"] = checks
	root.Definitions = map[string]schema{
		"range":   closed(properties(rangeKeys), "from", "to"),
		"number":  number,
		"numbers": {AnyOf: append(oneOrList(number).AnyOf, ref("range"))},

		"description": closed(properties(modelKeys), "events", "quantities"),
		"event":       closed(properties(eventKeys)),
		"quantity":    closed(properties(quantityKeys)),
		"statements":  oneOrList(schema{AnyOf: []schema{anyText, closed(properties(statementKeys), "then")}}),
	}
	for _, m := range catalog.Models {
		values, sweeps := parameterSchemas(m)
		root.Definitions[m.Name] = closed(values)
		root.AllOf = append(root.AllOf, where("model", m.Name, map[string]schema{
			"parameters": ref(m.Name),
			"checks":     {Items: new(checkSchema(m, sweeps))},
		}))
	}
	text, err := json.MarshalIndent(root, "", " ")
	return append(text, '\n'), err
}

func checkSchema(m *catalog.Model, sweeps map[string]schema) schema {
	check := schema{Properties: map[string]schema{
		"quantity": enum(m.QuantityNames()), "parameters": ref(m.Name), "sweep": closed(sweeps),
		"optimum": enum(slices.DeleteFunc(settableNames(m), func(name string) bool { return !isContinuous(m, name) })),
	}}
	for _, q := range m.Quantities {
		formulas := map[string]schema{"formula": enum(q.FormulaNames())}
		check.AllOf = append(check.AllOf, where("quantity", string(q.Name), formulas))
	}
	return check
}

// parameterSchemas describes a model's parameters as single values, and as swept.
func parameterSchemas(m *catalog.Model) (values, sweeps map[string]schema) {
	values, sweeps = map[string]schema{}, map[string]schema{}
	for _, name := range settableNames(m) {
		values[name], sweeps[name] = ref("number"), ref("numbers")
	}
	for _, p := range m.Parameters {
		value, sweep := number, schema{AllOf: []schema{ref("numbers")}}
		switch p.Kind {
		case catalog.Choice:
			value = enum(p.Choices)
			sweep = oneOrList(value)
		case catalog.Law:
			value = anyText
			sweep = schema{AnyOf: append(oneOrList(value).AnyOf, ref("range"))}
		}
		values[p.Name], sweeps[p.Name] = value.means(p.Meaning), sweep.means(p.Meaning)
	}
	return values, sweeps
}
