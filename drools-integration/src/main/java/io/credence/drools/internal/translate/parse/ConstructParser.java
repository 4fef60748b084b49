package io.credence.drools.internal.translate.parse;

import io.credence.aproblog.spi.text.Spelling;
import io.credence.drools.internal.translate.parse.Construct.Head;
import io.credence.drools.internal.translate.parse.Construct.Kind;
import io.credence.drools.internal.translate.parse.Construct.Label;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a statement that begins with {@code uncertain} or {@code evidence}. */
final class ConstructParser {
  private static final String TYPE = "Declare a type as in: uncertain Fraud( payment : int ).";

  /** Annotations that change when or how Drools fires a rule, which is for Credence to decide. */
  private static final Set<String> FIRING_ANNOTATIONS =
      Set.of("propagation", "eager", "direct", "all", "activationlistener");

  private final Cursor in;
  private final Token first;
  private @Nullable Label label;
  private List<Token> labelName = List.of();
  private Construct.Use use = Construct.Use.NONE;

  /** The first token of the label or of {@code label Name}, once there is one. */
  private @Nullable Token labelAt;

  private ConstructParser(Cursor in) {
    this.in = in;
    this.first = in.next();
  }

  static Construct parse(Cursor in) {
    ConstructParser parser = new ConstructParser(in);
    if (parser.first.is("evidence")) {
      in.expect("rule", "Write: evidence rule \"name\" when ... then ... end.");
      return parser.rule(Kind.EVIDENCE);
    }
    if (in.accept("rule")) {
      return parser.rule(Kind.RULE);
    }
    if (in.peek(1).isWord() && in.accept("label")) {
      return parser.namedLabel();
    }
    if (!in.peek(1).is("(") && in.accept("learned")) {
      return new LabelParser(in).findings(parser.first);
    }
    return in.accept("fact") ? parser.fact() : parser.type();
  }

  private Construct namedLabel() {
    Token name = in.next();
    if (!LabelParser.KEYWORDS.contains(in.peek().text())) {
      throw in.expected("a label", "Name a label as in: uncertain label Fails observed 2 of 10.");
    }
    Label value = new LabelParser(in).value(in.next());
    use = new LabelParser(in).use();
    Double baseRate = in.accept("base") ? baseRate() : null;
    in.accept(";");
    return new Construct.NamedLabel(first, in.peek(-1), name, value, use, baseRate);
  }

  private Construct type() {
    Token name = in.word("rule, fact or the name of a type", TYPE);
    if (!in.sees("(")) {
      String guess =
          Spelling.nearest(name.text(), List.of("rule", "fact", "label"))
              .map(word -> "Did you mean \"uncertain " + word + "\"?")
              .orElse(TYPE);
      throw in.expected("\"(\" after " + name.shown(), guess);
    }
    in.next();
    Map<Token, List<Token>> fields = new LinkedHashMap<>();
    Set<String> names = new HashSet<>();
    if (!in.sees(")")) {
      do {
        Token field = in.word("the name of a field", TYPE);
        in.expect(":", TYPE);
        if (!names.add(field.text())) {
          throw field.error(
              "%s has two fields called %s. Rename one.".formatted(name.text(), field.text()));
        }
        fields.put(field, in.type(TYPE));
      } while (in.accept(","));
    }
    in.expect(")", TYPE);
    Double baseRate = in.accept("base") ? baseRate() : null;
    in.accept(";");
    return new Construct.UncertainType(first, in.peek(-1), name, fields, baseRate);
  }

  private double baseRate() {
    String remedy = "Write a number above 0 and below 1, as in: base rate 0.01.";
    in.expect("rate", remedy);
    List<Token> expression = in.expression(remedy);
    double rate = Constant.of(expression).orElse(Double.NaN);
    if (!(0 < rate && rate < 1)) {
      throw expression
          .get(0)
          .error("%s cannot be a base rate. %s".formatted(Token.join(expression), remedy));
    }
    return rate;
  }

  private Construct fact() {
    Head head = new HeadParser(in).head();
    if (!beginsLabel(in.peek())) {
      head.refuseIfLabel(true);
      throw in.expected("a label", LabelParser.FORMS);
    }
    label();
    checkLabel(Kind.FACT);
    in.accept(";");
    String arguments = head.arguments().stream().map(Token::join).collect(Collectors.joining(","));
    Token name =
        first.replacedBy(
            Token.Kind.WORD,
            (head.holds() ? "" : "not ") + head.typeName() + "(" + arguments + ")");
    Condition none = new Condition.And(List.of());
    return new Construct.Rule(
        Kind.FACT,
        first,
        in.peek(-1),
        name,
        new Construct.Header(null, List.of(), List.of(), use),
        label,
        labelName,
        first,
        none,
        first,
        List.of(head),
        null,
        null);
  }

  private Construct rule(Kind kind) {
    Token name = ruleName();
    Construct.Header header = header();
    checkLabel(kind);
    Token when = in.peek();
    if (in.accept("when")) {
      in.accept(":");
    }
    Condition conditions = ConditionParser.parse(in);
    Token then = in.expect("then", "Remove it, or add the \"(\" that it closes.");
    HeadParser parser = new HeadParser(in);
    HeadParser.Heads heads =
        kind == Kind.EVIDENCE ? parser.observed(label) : parser.derived(label, labelAt);
    Token end = in.expect("end", "Only heads stand after then. Put actions in an ordinary rule.");
    return new Construct.Rule(
        kind,
        first,
        end,
        name,
        header,
        heads.label(),
        labelName,
        when,
        conditions,
        then,
        heads.heads(),
        heads.keys(),
        null);
  }

  private void checkLabel(Kind kind) {
    if (labelAt != null && kind == Kind.EVIDENCE && !labelAt.is("likelihood")) {
      throw labelAt.error(
          "an evidence rule has no label, since what it observes is certain. For an unreliable"
              + " report, write likelihood( a, b ): its chance if the head holds, and if not.");
    } else if (labelAt != null && kind != Kind.EVIDENCE && labelAt.is("likelihood")) {
      throw labelAt.error(
          "a likelihood belongs to evidence. Write \"evidence rule\", or give a label such as"
              + " probability( 0.8 ).");
    }
  }

  private Token ruleName() {
    boolean word =
        in.peek().isWord() && !in.sees("when") && !in.sees("then") && !in.sees("observed");
    if (!word && in.peek().kind() != Token.Kind.STRING) {
      throw in.expected("the rule's name", "Write it in quotes after \"rule\".");
    }
    return in.next();
  }

  private Construct.Header header() {
    Token parent = in.accept("extends") ? ruleName() : null;
    List<List<Token>> annotations = new ArrayList<>();
    List<List<Token>> attributes = new ArrayList<>();
    List<Token> enabled = List.of();
    while (!in.sees("when") && !in.sees("then")) {
      int start = in.position();
      if (in.accept(",") || in.accept("attributes", ":") || in.accept("attributes")) {
        continue;
      }
      if (beginsLabel(in.peek())) {
        label();
      } else if (in.accept("@")) {
        if (annotation()) {
          annotations.add(in.since(start));
        }
      } else {
        Attribute attribute = attribute();
        List<Token> value = attribute.value();
        if (attribute.name().equals("enabled") && value.size() > 1) {
          enabled = value;
        } else if (attribute.isKept()) {
          attributes.add(in.since(start));
        }
      }
    }
    annotations.addAll(attributes);
    return new Construct.Header(parent, annotations, enabled, use);
  }

  /** Moves past an annotation; true if it is to be kept. */
  private boolean annotation() {
    List<Token> name = in.qualifiedName("an annotation's name", "Write it after the @.");
    if (in.sees("(")) {
      in.bracketed();
    }
    return !FIRING_ANNOTATIONS.contains(name.get(name.size() - 1).text().toLowerCase(Locale.ROOT));
  }

  private Attribute attribute() {
    if (!Attribute.isNext(in)) {
      List<String> known =
          Stream.concat(
                  LabelParser.KEYWORDS.stream(), Stream.of("when", "then", "label", "likelihood"))
              .toList();
      String guess =
          Spelling.nearest(in.peek().text(), known)
              .map(word -> "Did you mean \"" + word + "\"?")
              .orElse(LabelParser.FORMS);
      throw in.expected("a label or \"when\"", guess);
    }
    Attribute attribute = Attribute.parse(in);
    attribute.refuseIfMeaningless();
    return attribute;
  }

  static boolean beginsLabel(Token word) {
    return LabelParser.KEYWORDS.contains(word.text()) || word.is("label") || word.is("likelihood");
  }

  private void label() {
    Token keyword = in.next();
    if (labelAt != null) {
      throw keyword.error("this rule has a label already. Keep one of the two.");
    }
    labelAt = keyword;
    String remedy = "Write the name of an uncertain label, as in: label Fails.";
    if (!keyword.is("label")) {
      label = new LabelParser(in).value(keyword);
    } else if (in.sees("when") || in.sees("then")) {
      throw in.expected("a label's name", remedy);
    } else {
      labelName = in.qualifiedName("a label's name", remedy);
    }
    use = new LabelParser(in).use();
  }
}
