// Prints what a project can use of the Unity package, one fact to a line, so that a compatible
// change only adds lines.

using System.Reflection;

const BindingFlags Members = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance |
                             BindingFlags.Static | BindingFlags.FlattenHierarchy;
Assembly[] package = [Assembly.Load("Kinelab.Core"), Assembly.Load("Kinelab.Components")];

// A sample is copied into a project, which then owns the copy.
foreach (Type type in package.SelectMany(assembly => assembly.GetExportedTypes())
                             .Where(type => type.Namespace != "Kinelab.Samples")) {
  Console.WriteLine($"{type} in {type.Assembly.GetName().Name}");
  // The members of the generated messages follow from the contract, which has its own check.
  if (type.Namespace == "Kinelab.V1") {
    continue;
  }
  IEnumerable<string> facts = type.GetMembers(Members)
      .Where(member => package.Contains(member.DeclaringType!.Assembly)).SelectMany(FactsOf);
  foreach (string fact in facts.Concat(KindsOf(type))) {
    Console.WriteLine($"{type} {fact}");
  }
}

static IEnumerable<string> KindsOf(Type type) {
  for (Type? parent = type.BaseType; parent != null; parent = parent.BaseType) {
    yield return $"is {parent}";
  }
  foreach (Type contract in type.GetInterfaces().Where(each => each.IsVisible)) {
    if (!type.IsEnum) {
      yield return $"is {contract}";
    }
  }
  if (!type.IsSealed) {
    yield return "can be derived from";
  }
}

// A property or an event shows as its accessors. A field does not count as a property, because
// Unity saves only fields in a scene.
static IEnumerable<string> FactsOf(MemberInfo member) {
  if (member is FieldInfo { IsSpecialName: false } field && (field.IsPublic || field.IsFamily)) {
    string name = (field.IsStatic ? "static " : "") + $"{field.Name}: {field.FieldType}";
    // Scenes hold an enum by its number.
    yield return field.DeclaringType!.IsEnum ? $"{field.Name} = {field.GetRawConstantValue()}"
                                             : name;
    if (!field.IsInitOnly && !field.IsLiteral) {
      yield return name + " can be set";
    }
  }
  if (member is MethodBase method && (method.IsPublic || method.IsFamily)) {
    ParameterInfo[] all = method.GetParameters();
    string prefix = (method.IsFamily ? "protected " : "") + (method.IsStatic ? "static " : "");
    string result = method is MethodInfo info ? $": {info.ReturnType}" : "";
    for (int count = all.Count(each => !each.IsOptional); count <= all.Length; count++) {
      var parameters = all.Take(count).Select(each => $"{each.ParameterType} {each.Name}");
      yield return $"{prefix}{method.Name}({string.Join(", ", parameters)}){result}";
    }
  }
}
