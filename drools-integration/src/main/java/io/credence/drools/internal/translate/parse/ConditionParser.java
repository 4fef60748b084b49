package io.credence.drools.internal.translate.parse;

import io.credence.aproblog.InputException;
import io.credence.drools.internal.translate.parse.Condition.Pattern;
import io.credence.drools.internal.translate.parse.Condition.Supply;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Reads the conditions between {@code when} and {@code then}. */
public final class ConditionParser {
  private static final int DEEPEST = 50;
  private static final String PATTERN = "Write a pattern, such as Payment( amount > 100 ).";
  private static final Set<String> AGGREGATES = Set.of("accumulate", "acc", "groupby", "collect");

  private final Cursor in;
  private int depth;

  private ConditionParser(Cursor in) {
    this.in = in;
  }

  /** The conditions up to {@code then}, which is left unread. */
  public static Condition parse(Cursor in) {
    return new ConditionParser(in).sequence();
  }

  /** The conditions of a total, up to {@code end}, which is left unread. */
  static Condition upToEnd(Cursor in) {
    ConditionParser parser = new ConditionParser(in);
    List<Condition> parts = new ArrayList<>();
    while (!(in.sees("end") && !in.peek(1).is(":"))
        && !in.sees("then")
        && !in.atEnd()
        && !FileScanner.atStatement(in, 0)) {
      parts.add(parser.or());
      in.accept(";");
    }
    return new Condition.And(parts);
  }

  /** The same for an ordinary rule, which may hold what Drools alone can read. */
  public static Optional<Condition> tryToParse(Cursor in) {
    try {
      return Optional.of(parse(in));
    } catch (InputException leftToDrools) {
      return Optional.empty();
    }
  }

  /** Conditions side by side, up to {@code then} or a closing parenthesis. */
  private Condition.And sequence() {
    List<Condition> parts = new ArrayList<>();
    while (!in.sees("then") && !in.sees(")")) {
      if (in.atEnd() || (in.sees("end") && !in.peek(1).is(":"))) {
        throw in.expected("\"then\"", "Write then, and the rule's head, after its conditions.");
      }
      parts.add(or());
      if (!in.accept(";") && depth > 0) {
        in.accept(",");
      }
    }
    return new Condition.And(parts);
  }

  private Condition or() {
    Token first = in.peek();
    List<Condition> parts = joined(this::and, "or", "|");
    return parts.size() == 1 ? parts.get(0) : new Condition.Or(first, parts);
  }

  private Condition and() {
    List<Condition> parts = joined(this::unary, "and", "&");
    return parts.size() == 1 ? parts.get(0) : new Condition.And(parts);
  }

  private List<Condition> joined(Supplier<Condition> part, String word, String symbol) {
    List<Condition> parts = new ArrayList<>();
    do {
      parts.add(part.get());
    } while (in.accept(word) || in.accept(symbol, symbol));
    return parts;
  }

  private Condition unary() {
    return nested(this::element);
  }

  private Condition nested(Supplier<Condition> parser) {
    if (++depth > DEEPEST) {
      throw in.peek()
          .error(
              "conditions are nested more than %d deep. Move the inner ones to a rule of their own."
                  .formatted(DEEPEST));
    }
    Condition condition = parser.get();
    depth--;
    return condition;
  }

  private Condition element() {
    Token first = in.peek();
    int start = in.position();
    if (in.accept("not") || in.accept("exists")) {
      return new Condition.Quantified(first, first.is("not"), unary());
    }
    if (in.accept("at", "least")) {
      String remedy = "Write it as in: at least 2 of Down( cluster == $name ).";
      List<Token> count = in.expression(remedy);
      in.expect("of", remedy);
      return new Condition.AtLeast(first, count, unary());
    }
    if (in.sees("(")) {
      return group();
    }
    if (in.accept("forall")) {
      return new Condition.Forall(first, parenthesised());
    }
    if (in.sees("eval", "(")) {
      in.next();
      in.bracketed();
      return new Condition.Computed(in.since(start), List.of());
    }
    if (atAggregate()) {
      Condition source = aggregate();
      List<Token> tokens = in.since(start);
      return new Condition.Computed(
          first.is("groupby") ? ImplicitBindings.inGroupBy(tokens) : tokens, List.of(source));
    }
    if (in.sees("if", "(") || in.sees("do", "[") || in.sees("break", "[")) {
      throw first.error(
          "an uncertain rule has no named consequences. Write one rule for each head.");
    }
    return boundPattern();
  }

  /** Parentheses, which may begin with a prefix {@code and} or {@code or}. */
  private Condition group() {
    Token first = in.peek();
    boolean or = in.peek(1).is("or");
    List<Condition> parts = parenthesised();
    return or ? new Condition.Or(first, parts) : new Condition.And(parts);
  }

  private List<Condition> parenthesised() {
    Token open = in.expect("(", "Put the conditions in parentheses.");
    if (in.sees("or") || in.sees("and")) {
      in.next();
    }
    List<Condition> parts = new ArrayList<>(sequence().parts());
    if (!in.sees(")")) {
      throw open.error("this \"(\" is never closed. Add its \")\".");
    }
    if (parts.isEmpty()) {
      throw in.expected("a condition", PATTERN);
    }
    in.next();
    return parts;
  }

  private boolean atAggregate() {
    return AGGREGATES.contains(in.peek().text()) && in.peek(1).is("(");
  }

  /** Moves past an aggregate, and gives the conditions that it ranges over. */
  private Condition aggregate() {
    in.next();
    Cursor inside = in.fork();
    in.bracketed();
    inside.next();
    ConditionParser parser = new ConditionParser(inside);
    parser.depth = depth;
    return parser.nested(parser::or);
  }

  private Condition boundPattern() {
    int start = in.position();
    if (in.peek().isWord() && in.peek(1).is(":")) {
      in.next();
      in.next();
      in.accept("=");
    }
    List<Token> binding = in.since(start);
    Token first = in.peek();
    if (binding.isEmpty() || !in.accept("(")) {
      return pattern(binding);
    }
    List<Condition> choices = joined(() -> pattern(binding), "or", "|");
    in.expect(")", "Write $x : ( A() or B() ).");
    return new Condition.Or(first, choices);
  }

  private Pattern pattern(List<Token> binding) {
    int start = in.position();
    in.accept("?");
    in.qualifiedName("a condition", PATTERN);
    List<Token> name = in.since(start);
    if (!in.sees("(")) {
      throw in.expected("\"(\" after " + name.get(name.size() - 1).shown(), PATTERN);
    }
    List<Token> constraints = ImplicitBindings.inPaths(in.bracketed());
    Token close = in.peek(-1);
    int suffix = in.position();
    List<Token> watch = annotations();
    Supply supply = Supply.MEMORY;
    List<Condition> parts = List.of();
    if (in.accept("over")) {
      supply = Supply.STREAM;
      window();
    }
    if (in.accept("from")) {
      if (in.accept("entry", "-", "point") || (in.peek(1).isWord() && in.accept("window"))) {
        supply = Supply.STREAM;
        in.next();
      } else if (atAggregate()) {
        supply = Supply.AGGREGATE;
        parts = List.of(aggregate());
      } else {
        supply = Supply.EXPRESSION;
        in.expression("Write the expression that the facts come from.");
      }
    }
    return new Pattern(binding, name, constraints, close, in.since(suffix), watch, supply, parts);
  }

  /** Moves past a pattern's annotations, and gives the tokens of its {@code @watch}. */
  private List<Token> annotations() {
    List<Token> watch = List.of();
    while (in.sees("@")) {
      int start = in.position();
      in.next();
      List<Token> name = in.qualifiedName("an annotation's name", "Write it after the @.");
      if (in.sees("(")) {
        in.bracketed();
      }
      if (name.get(name.size() - 1).text().equalsIgnoreCase("watch")) {
        watch = in.since(start);
      }
    }
    return watch;
  }

  private void window() {
    String remedy = "Write over window:time( 10m ) or over window:length( 10 ).";
    in.expect("window", remedy);
    in.expect(":", remedy);
    in.word("the kind of window", remedy);
    if (!in.sees("(")) {
      throw in.expected("\"(\"", remedy);
    }
    in.bracketed();
  }
}
