package released

import (
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// flattener writes a module's API as the source of one package, with each type under its first public name.
// apidiff takes a type that has moved behind an alias for another type, and does not look into it.
type flattener struct {
	source  strings.Builder
	names   map[string]string // the flat name of each of the module's types, by its package path and name
	imports map[string]bool
}

var moduleType = regexp.MustCompile(`flexplan[\w/]*\.\w+`)

func flatName(object types.Object) string {
	pkg := object.Pkg().Name()
	return strings.ToUpper(pkg[:1]) + pkg[1:] + "_" + object.Name()
}

func fullName(object types.Object) string { return object.Pkg().Path() + "." + object.Name() }

func flatten(public []*types.Package) string {
	f := &flattener{names: map[string]string{}, imports: map[string]bool{}}
	var exported []types.Object
	for _, pkg := range public {
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				exported = append(exported, object)
				f.name(object)
			}
		}
	}
	for _, object := range exported {
		f.declare(object)
	}
	header := "package api\n\n"
	for _, path := range slices.Sorted(maps.Keys(f.imports)) {
		header += fmt.Sprintf("import %q\n", path)
	}
	return header + "\n" + f.source.String()
}

func (f *flattener) name(object types.Object) {
	if _, isType := object.(*types.TypeName); !isType {
		return
	}
	if named, ok := types.Unalias(object.Type()).(*types.Named); ok && f.names[fullName(named.Obj())] == "" {
		f.names[fullName(named.Obj())] = flatName(object)
	}
	if f.names[fullName(object)] == "" {
		f.names[fullName(object)] = flatName(object)
	}
}

// text writes a type. One of the module's that has no public name stays unresolved, which fails the test.
func (f *flattener) text(t types.Type) string {
	text := types.TypeString(t, func(pkg *types.Package) string {
		if strings.HasPrefix(pkg.Path(), "flexplan") {
			return pkg.Path()
		}
		f.imports[pkg.Path()] = true
		return pkg.Name()
	})
	return moduleType.ReplaceAllStringFunc(text, func(name string) string {
		if flat, public := f.names[name]; public {
			return flat
		}
		return name
	})
}

func (f *flattener) signature(function types.Object) string {
	return strings.TrimPrefix(f.text(function.Type()), "func")
}

func (f *flattener) declare(object types.Object) {
	name := flatName(object)
	switch object := object.(type) {
	case *types.Const:
		kind := f.text(object.Type())
		if strings.HasPrefix(kind, "untyped") {
			kind = ""
		}
		fmt.Fprintf(&f.source, "const %s %s = %s\n", name, kind, object.Val().ExactString())
	case *types.Var:
		fmt.Fprintf(&f.source, "var %s %s\n", name, f.text(object.Type()))
	case *types.Func:
		fmt.Fprintf(&f.source, "func %s%s\n", name, f.signature(object))
	default:
		f.declareType(name, types.Unalias(object.Type()))
	}
}

func (f *flattener) declareType(name string, t types.Type) {
	if first := f.text(t); first != name {
		fmt.Fprintf(&f.source, "type %s = %s\n", name, first)
		return
	}
	fmt.Fprintf(&f.source, "type %s %s\n", name, f.underlying(t))
	if types.IsInterface(t) {
		return
	}
	onValue := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		receiver, function := "*"+name, method.Obj()
		if onValue.Lookup(function.Pkg(), function.Name()) != nil {
			receiver = name
		}
		if function.Exported() {
			fmt.Fprintf(&f.source, "func (%s) %s%s\n", receiver, function.Name(), f.signature(function))
		}
	}
}

func (f *flattener) underlying(t types.Type) string {
	fields, isStruct := t.Underlying().(*types.Struct)
	if !isStruct {
		return f.text(t.Underlying())
	}
	text := "struct {\n"
	for field := range fields.Fields() {
		if field.Exported() && field.Embedded() {
			text += "\t" + f.text(field.Type()) + "\n"
		} else if field.Exported() {
			text += "\t" + field.Name() + " " + f.text(field.Type()) + "\n"
		}
	}
	if !types.Comparable(t) {
		text += "\t_ func()\n"
	}
	return text + "}"
}
