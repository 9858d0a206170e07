"""Lists the public names of installed headers: cpp_names.py INCLUDE_FOLDER RELEASE_FOLDER

In cpp_names.txt a header has a line of its own. Each indented line after it has one of its names
and, after a tab, a declaration that compiles only while a program can use that name as it could:
with those arguments, if it is a function. Macros and the members of templates have the name alone.
Generated headers have no names here, as `buf breaking` keeps theirs.
"""

import sys
from pathlib import Path

from clang.cindex import (AccessSpecifier, AvailabilityKind, CursorKind as Kind, Diagnostic, Index,
                          TranslationUnit)

from frozen import output_of

CLASSES = (Kind.CLASS_DECL, Kind.STRUCT_DECL, Kind.UNION_DECL)
TYPES = (*CLASSES, Kind.ENUM_DECL, Kind.TYPE_ALIAS_DECL, Kind.TYPEDEF_DECL)
TEMPLATES = (Kind.CLASS_TEMPLATE, Kind.FUNCTION_TEMPLATE, Kind.TYPE_ALIAS_TEMPLATE_DECL)
FUNCTIONS = (Kind.FUNCTION_DECL, Kind.CXX_METHOD, Kind.CONSTRUCTOR)
HIDDEN = (AccessSpecifier.PRIVATE, AccessSpecifier.PROTECTED)


def argument_lists(function):
    """All its arguments, and also only those that have no default."""
    parameters = list(function.get_arguments())
    values = [f"Any<{each.type.get_canonical().spelling}>()" for each in parameters]
    needed = sum("=" not in [token.spelling for token in each.get_tokens()] for each in parameters)
    return sorted({", ".join(values), ", ".join(values[:needed])})


def calls(function, scope):
    callee = f"{scope}::{function.spelling}"
    if function.kind == Kind.CONSTRUCTOR:
        if function.semantic_parent.is_abstract_record():
            return []
        callee = f"new {scope}"
    elif function.kind == Kind.CXX_METHOD and not function.is_static_method():
        const = "const " if function.is_const_method() else ""
        callee = f"Any<{const}{scope}&>().{function.spelling}"
    return [f"{callee}({arguments})" for arguments in argument_lists(function)]


def uses(cursor, scope):
    name = f"{scope}::{cursor.spelling}"
    if cursor.kind in TYPES:
        return [f"using Use = {name};"]
    if cursor.kind in TEMPLATES:
        return [f"using {name};" if cursor.semantic_parent.kind == Kind.NAMESPACE else ""]
    if cursor.kind in (Kind.VAR_DECL, Kind.FIELD_DECL, Kind.ENUM_CONSTANT_DECL):
        return [f"using Use = decltype({name});"]
    if cursor.kind in FUNCTIONS:
        return [f"using Use = decltype({call});" for call in calls(cursor, scope)]
    return []


def names_in(parent, scope, in_template=False):
    """Triples of the file, the name and its use."""
    for cursor in parent.get_children():
        try:
            kind = cursor.kind
        except ValueError:  # These bindings have no name for a concept, or for some attributes.
            continue
        only_declared = kind in (*CLASSES, Kind.CLASS_TEMPLATE) and not cursor.is_definition()
        if (not kind.is_declaration() or only_declared or cursor.access_specifier in HIDDEN
                or cursor.availability == AvailabilityKind.NOT_AVAILABLE
                or cursor.semantic_parent != cursor.lexical_parent
                or cursor.location.file.name.endswith(".pb.h")):
            continue
        for use in uses(cursor, scope) if cursor.spelling else []:
            yield cursor.location.file.name, cursor.spelling, "" if in_template else use
        if kind in (Kind.NAMESPACE, Kind.ENUM_DECL, Kind.CLASS_TEMPLATE, *CLASSES):
            inner = f"{scope}::{cursor.spelling}" if cursor.spelling else scope
            yield from names_in(cursor, inner, in_template or kind == Kind.CLASS_TEMPLATE)


def main(include, release):
    headers = {str(path): {} for path in sorted(include.rglob("*")) if path.is_file()}
    source = "".join(f'#include "{path}"\n' for path in headers if path.endswith(".h"))
    flags = ["-std=c++20", f"-I{include}", *output_of("pkg-config", "--cflags", "eigen3").split(),
             "-resource-dir", output_of("clang++", "-print-resource-dir").strip()]
    unit = Index.create().parse("all.cc", flags, [("all.cc", source)],
                                TranslationUnit.PARSE_DETAILED_PROCESSING_RECORD)
    errors = [each for each in unit.diagnostics if each.severity >= Diagnostic.Error]
    assert not errors, errors
    for cursor in unit.cursor.get_children():
        file = str(cursor.location.file)
        if file not in headers or file.endswith(".pb.h"):
            continue
        if cursor.kind == Kind.MACRO_DEFINITION:
            headers[file][cursor.spelling] = None
        elif cursor.kind == Kind.NAMESPACE:
            for file, name, use in names_in(cursor, cursor.spelling):
                headers[file][f"{name}\t{use}".strip()] = None
    (release / "cpp_names.txt").write_text("".join(
        f"{Path(path).relative_to(include)}\n" + "".join(f"  {line}\n" for line in lines)
        for path, lines in headers.items()))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
