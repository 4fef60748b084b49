package io.credence.drools.internal.translate.parse;

import java.util.List;

/** Reads {@code total "Loss" per ( KEYS ) of AMOUNT when CONDITIONS end}. */
final class TotalParser {
  private static final String FORM =
      "Write: total \"Loss\" of $amount when ... end, with any keys as in per ( $region ) before of.";

  private TotalParser() {}

  /** Whether a total begins this many tokens ahead. Anywhere else, {@code total} is a name. */
  static boolean begins(Cursor in, int ahead) {
    Token name = in.peek(ahead + 1);
    Token next = in.peek(ahead + 2);
    return in.peek(ahead).is("total")
        && (name.kind() == Token.Kind.STRING
            || (name.isWord() && (next.is("of") || next.is("per"))));
  }

  static Construct parse(Cursor in) {
    if (!begins(in, 0)) {
      in.next();
      throw in.expected("the total's name, in quotes", FORM);
    }
    Token first = in.next();
    Token name = in.next();
    if (name.unquoted().isBlank()) {
      throw name.error("a total needs a name. " + FORM);
    }
    List<List<Token>> keys = in.accept("per") ? in.arguments(FORM) : List.of();
    in.expect("of", FORM);
    List<Token> amount = in.expression(FORM);
    Token when = in.expect("when", FORM);
    in.accept(":");
    Condition conditions = ConditionParser.upToEnd(in);
    Token end = in.expect("end", "A total has no \"then\": close it after its conditions.");
    return new Construct.Rule(
        Construct.Kind.TOTAL,
        first,
        end,
        name,
        Construct.Header.NONE,
        null,
        List.of(),
        when,
        conditions,
        end,
        List.of(),
        null,
        new Construct.Sum(keys, amount));
  }
}
