package io.credence.drools.internal.translate.write;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.runtime.Conjunction;
import io.credence.drools.internal.runtime.Grounder;
import io.credence.drools.internal.translate.check.NamedLabels;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleType;
import io.credence.drools.internal.translate.check.TypeDependencies;
import io.credence.drools.internal.translate.check.Variables;
import io.credence.drools.internal.translate.parse.Attribute;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes an uncertain or evidence rule as plain DRL rules, one for each branch of its conditions.
 */
public final class RuleWriter {
  private static final String GROUNDER = Grounder.class.getName();
  private static final Set<Condition.Supply> IN_MEMORY =
      Set.of(Condition.Supply.MEMORY, Condition.Supply.ORDINARY, Condition.Supply.UNCERTAIN);

  private final Construct.Rule rule;
  private final PackageScope scope;
  private final Branches branches;
  private final List<List<Condition>> alternatives;
  private final String uniqueSuffix;
  private final NamedLabels.@Nullable Declared named;
  private final TypeDependencies dependencies;
  private final boolean inUnit;

  /** {@code uniqueSuffix} sets an uncertain fact's rule apart from those of equal facts. */
  public RuleWriter(
      Construct.Rule rule,
      Condition conditions,
      PackageScope scope,
      String uniqueSuffix,
      NamedLabels.@Nullable Declared named,
      TypeDependencies dependencies,
      boolean inUnit) {
    this.inUnit = inUnit;
    this.named = named;
    this.dependencies = dependencies;
    this.rule = rule;
    this.scope = scope;
    this.branches = new Branches(scope, rule.first());
    this.alternatives = branches.ofRule(rule, conditions);
    this.uniqueSuffix = uniqueSuffix;
  }

  /**
   * The attributes of a rule that Credence fires, with those that undo what it would inherit. A
   * ruleflow group is an agenda group by the name that Drools 10 does not warn about. A rule unit
   * allows neither, so there an annotation marks the rule.
   */
  static String attributes(PackageScope scope, boolean inUnit) {
    StringBuilder text =
        new StringBuilder(inUnit ? "" : "ruleflow-group \"" + GeneratedNames.PRIVATE + "\"");
    List<String> inherited = scope.attributes().stream().map(Attribute::name).toList();
    for (String name : List.of("no-loop", "lock-on-active", "auto-focus")) {
      text.append(inherited.contains(name) ? " " + name + " false" : "");
    }
    return text.append(inherited.contains("salience") ? " salience 0" : "").toString();
  }

  static String annotation(boolean inUnit) {
    return inUnit ? " @" + GeneratedNames.IN_UNIT : "";
  }

  /** The first pattern of a rule that Credence fires; no other rule has the same {@code key}. */
  static String grounder(String key) {
    return "$credence : %s( serves( \"%s\" ) ) %s"
        .formatted(GROUNDER, key, ConditionWriter.FROM_PRIVATE);
  }

  /** Writes the first branch, where the user's rule stands. */
  public void writeInPlace(DrlWriter out) {
    write(out, 0);
  }

  /** Writes the other branches, after the user's text. */
  public void writeOtherBranches(DrlWriter out) {
    for (int i = 1; i < alternatives.size(); i++) {
      write(out.appendix(rule.first().line()), i);
    }
  }

  private void write(DrlWriter out, int index) {
    out.word("rule " + name(index));
    List<Condition> branch = alternatives.get(index);
    boolean lone = isLone(branch);
    out.glue(lone ? " @" + GeneratedNames.LONE + "( LAZY )" : annotation(inUnit));
    boolean queries =
        new Condition.And(branch).patterns().anyMatch(p -> scope.isQuery(p.typeName()));
    out.glue(GeneratedNames.note(GeneratedNames.GLOBALS, globalsRead(queries)));
    rule.header().kept().forEach(out::tokens);
    out.word(attributes(scope, inUnit));
    String place = GeneratedNames.encode(rule.first().place());
    // Drools 7 looks for a query in the entry point of the first pattern, which must be the
    // default.
    out.at(rule.when()).word(queries ? "when eval( true )" : "when");
    String id = index == 0 ? place : place + "/" + (index + 1);
    if (!lone) {
      out.word(grounder(id));
    }

    Variables variables = new Variables(branch, scope);
    ConditionWriter conditions =
        new ConditionWriter(
            out, scope, branches, count -> dependencies.isRecursive(rule, count, scope));
    FuseCalls fusions = new FuseCalls(branch, scope);
    String labelCalls = computed(branch, fusions, variables, conditions);
    if (lone) {
      conditions.constrainAll("%s.servesAlone( this, \"%s\" )".formatted(GROUNDER, id));
    }
    List<String> calls = new ArrayList<>(conditions.write(fusions.branch()));
    if (!rule.header().enabled().isEmpty()) {
      String enabled = Token.join(rule.header().enabled());
      // A second pattern on the grounder would never match under RemoveIdentitiesOption.YES.
      out.word("%1$s( %2$s ) from %1$s.start()".formatted(Conjunction.class.getName(), enabled));
    }
    rule.heads().forEach(head -> calls.add(head(head, variables)));
    List<List<Token>> keys = rule.keys();
    if (keys != null) {
      calls.add(".onePer()");
      keys.forEach(key -> calls.add(key(key, variables)));
    }
    Construct.Sum sum = rule.sum();
    if (sum != null) {
      calls.add(".total()");
      sum.keys().forEach(key -> calls.add(key(key, variables)));
    }

    // The MVEL dialect ends a statement with its line, so the chain stays on one.
    out.at(rule.then()).word("then");
    rule.heads().stream().limit(1).forEach(head -> out.at(head.type().get(0)));
    String receiver = lone ? GROUNDER + ".matchAlone" : "$credence.match";
    out.word(conditions.modelCheck() + receiver + "( \"" + place + "\" )");
    out.glue(String.join("", calls) + labelCalls + ";").at(rule.last()).word("end");
  }

  /** The globals that the rule's text names, or all if it has conditions that stand elsewhere. */
  private Set<String> globalsRead(boolean queries) {
    Set<String> globals = new TreeSet<>();
    scope.files().forEach(file -> globals.addAll(file.globals.keySet()));
    if (!globals.isEmpty() && !queries && rule.header().parent() == null) {
      String text = rule.first().source().text().substring(rule.first().start(), rule.last().end());
      globals.retainAll(Set.copyOf(List.of(text.split("\\P{javaJavaIdentifierPart}+", -1))));
    }
    if (named != null) {
      named.label().value().arguments().stream()
          .flatMap(List::stream)
          .filter(Token::isWord)
          .forEach(word -> globals.add(word.text()));
    }
    return globals;
  }

  private static String key(List<Token> key, Variables variables) {
    return ".key( " + Token.join(javaStrings(variables.withGetters(key), false)) + " )";
  }

  /**
   * Whether the branch is one pattern on working memory, which needs no join. A join with the
   * grounder would add 112 bytes to each match, so such a <em>lone</em> rule goes without.
   */
  private boolean isLone(List<Condition> branch) {
    return !inUnit
        && rule.header().enabled().isEmpty()
        && branch.size() == 1
        && branch.get(0) instanceof Condition.Pattern only
        && IN_MEMORY.contains(only.supply())
        && !scope.isQuery(only.typeName())
        && only.constraints().stream().noneMatch(token -> token.is("/"));
  }

  /** The name by which a session knows the rule. */
  static String shownName(Construct.Rule rule) {
    if (rule.kind() != Construct.Kind.FACT) {
      return rule.name().unquoted();
    }
    String plain = rule.name().text().replace('"', '\'').replaceAll("[\\\\\\p{Cntrl}]", "");
    return plain.length() > 60 ? plain.substring(0, 60) + "..." : plain;
  }

  private String name(int index) {
    if (rule.kind() == Construct.Kind.FACT) {
      return '"' + GeneratedNames.generated(shownName(rule), uniqueSuffix) + '"';
    }
    if (rule.kind() == Construct.Kind.TOTAL) {
      return FactText.quote(GeneratedNames.generated(shownName(rule), "total " + (index + 1)));
    }
    return index == 0
        ? rule.name().text()
        : FactText.quote(
            GeneratedNames.generated(rule.name().unquoted(), GeneratedNames.BRANCH + (index + 1)));
  }

  private String head(Construct.Head head, Variables variables) {
    RuleType type = scope.type(head.typeName()).orElseThrow();
    List<String> values = new ArrayList<>();
    for (List<Token> argument : head.arguments()) {
      boolean text = argument.size() == 1 && isString(type, values.size());
      List<Token> value = variables.withShares(head, values.size());
      values.add(Token.join(javaStrings(variables.withGetters(value), text)));
    }
    String fact = "new " + head.typeName() + parenthesised(values);
    return rule.kind() == Construct.Kind.EVIDENCE
        ? ".observes( %s, %s )".formatted(fact, head.holds())
        : ".%s( %s )".formatted(head.holds() ? "derives" : "prevents", fact);
  }

  private static boolean isString(RuleType type, int field) {
    List<String> names = type.fieldNames();
    return field < names.size()
        && type.property(names.get(field))
            .map(RuleType.Property::type)
            .filter(new RuleType.Loaded(String.class)::equals)
            .isPresent();
  }

  /**
   * Patterns allow {@code 'db'}, so heads do too. One character stays a char unless {@code all}.
   */
  private static List<Token> javaStrings(List<Token> tokens, boolean all) {
    List<Token> result = new ArrayList<>();
    for (Token token : tokens) {
      boolean single = token.kind() == Token.Kind.STRING && token.text().startsWith("'");
      if (single && (all || !token.text().matches("'([^\\\\]|\\\\.|\\\\u\\w{4})'"))) {
        String inside = token.text().substring(1, token.text().length() - 1);
        String escaped = inside.replaceAll("(?<!\\\\)((?:\\\\\\\\)*)\"", "$1\\\\\"");
        result.add(token.replacedBy(Token.Kind.STRING, '"' + escaped + '"'));
      } else {
        result.add(token);
      }
    }
    return result;
  }

  /** The calls for the counts and the label, whose failure harms this match's conclusions alone. */
  private String computed(
      List<Condition> branch, FuseCalls fusions, Variables variables, ConditionWriter conditions) {
    StringBuilder calls = new StringBuilder(fusions.checks());
    for (Condition condition : branch) {
      if (condition instanceof Condition.AtLeast atLeast) {
        calls.append(".least( ").append(number(atLeast.count(), variables)).append(" )");
      }
    }
    Construct.Label label = rule.label();
    Construct.Sum sum = rule.sum();
    if (sum != null) {
      calls.append(".adds( ").append(number(sum.amount(), variables)).append(" )");
    } else if (named != null) {
      Construct.NamedLabel declared = named.label();
      calls.append(
          ".named( \"%s\", \"%s\", \"%s\", %s )"
              .formatted(
                  named.packageName(),
                  declared.name().text(),
                  GeneratedNames.encode(declared.first().place()),
                  declared.baseRate()));
      calls.append(use(variables));
      calls.append(label(declared.value(), new Variables(List.of(), scope), conditions));
    } else if (label != null) {
      calls.append(use(variables)).append(label(label, variables, conditions));
    } else if (calls.length() > 0) {
      calls.append(".certain()");
    }
    return calls.length() == 0 ? "" : ".labelled()" + calls;
  }

  /** The calls for what follows the label. */
  private String use(Variables variables) {
    Construct.Use use = NamedLabels.useOf(rule, named);
    StringBuilder calls = new StringBuilder();
    for (List<Token> key : Objects.requireNonNullElse(use.keys(), List.<List<Token>>of())) {
      calls.append(".group( ").append(Token.join(javaStrings(variables.withGetters(key), false)));
      calls.append(" )");
    }
    return calls
        + (use.amount().isEmpty() ? "" : ".units( " + number(use.amount(), variables) + " )");
  }

  private String label(Construct.Label label, Variables variables, ConditionWriter conditions) {
    StringBuilder calls = new StringBuilder();
    // Only a label that matches may share, and that has no keys, is told apart by its facts.
    boolean shared =
        rule.keys() == null
            && rule.header().use().keys() == null
            && label.form() != LabelForm.LIKELIHOOD;
    List<Token> all =
        shared ? label.arguments().stream().flatMap(List::stream).toList() : List.of();
    for (String source : variables.sourcesOf(all, conditions::variableOf)) {
      calls.append(".per( ").append(source).append(" )");
    }
    List<String> values = label.arguments().stream().map(a -> number(a, variables)).toList();
    if (label.form() == LabelForm.WEIGHTS || label.form() == LabelForm.PROBABILITIES) {
      String call = label.form() == LabelForm.WEIGHTS ? ".weight( " : ".chance( ";
      return calls + values.stream().map(v -> call + v + " )").collect(Collectors.joining());
    }
    return calls + "." + label.form().name().toLowerCase(Locale.ROOT) + parenthesised(values);
  }

  /** A label's argument, in which {@code $hits / $trials} is a share and not a rounded 0. */
  static String number(List<Token> tokens, Variables variables) {
    OptionalDouble constant = Constant.of(tokens);
    if (constant.isPresent() && Double.isFinite(constant.getAsDouble())) {
      return Constant.literal(constant.getAsDouble());
    }
    return Token.join(javaStrings(variables.withGetters(variables.withShares(tokens)), false));
  }

  private static String parenthesised(List<String> values) {
    return values.isEmpty() ? "()" : "( " + String.join(", ", values) + " )";
  }
}
