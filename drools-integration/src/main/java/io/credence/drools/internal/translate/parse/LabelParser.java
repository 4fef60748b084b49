package io.credence.drools.internal.translate.parse;

import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.parse.Construct.Label;
import io.credence.drools.internal.translate.parse.Construct.Use;
import io.credence.drools.spi.fact.GroupKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads a label, what follows it, and the rows of {@code uncertain learned}. */
final class LabelParser {
  static final List<String> KEYWORDS =
      List.of("observed", "beta", "opinion", "probability", "odds");
  static final String FORMS =
      "Write observed K of N, beta( a, b ), opinion( b, d, u ), probability( p ) or odds( r ).";

  private static final String ODDS = "Write odds( 5 ), odds( 2 to 8 ) or odds( unknown ).";
  private static final String COUNTS =
      "Write the counts as in: observed 8 of 10; or a rate as in: observed 3 in 20000 for $hours.";
  private static final String ROW =
      "Each row is a label's name in quotes and its value, as in: \"Faults\" for ( \"acme\" ) beta( 2, 9 ).";

  private final Cursor in;

  LabelParser(Cursor in) {
    this.in = in;
  }

  /** The label that begins with this keyword, which has been passed. */
  Label value(Token keyword) {
    if (keyword.is("odds")) {
      return odds(keyword);
    } else if (keyword.is("observed")) {
      List<Token> count = in.expression(COUNTS);
      boolean rate = in.accept("in");
      if (!rate) {
        in.expect("of", COUNTS);
      }
      List<List<Token>> both = List.of(count, in.expression(COUNTS));
      return new Label(rate ? LabelForm.RATE : LabelForm.OBSERVED, keyword, in.peek(-1), both);
    }
    String forms =
        keyword.is("likelihood")
            ? "Write likelihood( a, b ): the chance if the head holds, and if not."
            : FORMS;
    LabelForm form = LabelForm.valueOf(keyword.text().toUpperCase(Locale.ROOT));
    int start = in.position();
    List<List<Token>> arguments = in.arguments(forms);
    int count = arguments.size();
    boolean fits =
        switch (form) {
          case OPINION -> count == 1 || count == 3 || count == 4;
          case PROBABILITY -> count == 1;
          default -> count == 2;
        };
    if (form == LabelForm.PROBABILITY && Token.join(in.since(start)).matches("\\( ?0,\\d+ ?\\)")) {
      throw keyword.error("a number has a decimal point, not a comma. Write probability( 0.8 ).");
    }
    if (!fits
        || (form == LabelForm.OPINION && count == 1 && Constant.of(arguments.get(0)).isPresent())) {
      throw keyword.error(
          "%s cannot take %d number%s. %s"
              .formatted(keyword.text(), count, count == 1 ? "" : "s", forms));
    }
    return new Label(form, keyword, in.peek(-1), arguments);
  }

  private Label odds(Token keyword) {
    in.expect("(", ODDS);
    List<List<Token>> ends = new ArrayList<>();
    if (!in.accept("unknown", ")")) {
      ends.add(in.expression(ODDS));
      if (in.accept("to")) {
        ends.add(in.expression(ODDS));
      }
      in.expect(")", ODDS);
    }
    for (List<Token> end : ends) {
      if (Token.join(end).matches("[\\d.]+ ?: ?[\\d.]+")) {
        throw end.get(0)
            .error("odds are one number here, by which the odds are multiplied. " + ODDS);
      }
    }
    return new Label(LabelForm.ODDS, keyword, in.peek(-1), ends);
  }

  /** Any {@code for X} and {@code per ( KEYS )} that come next, in either order. */
  Use use() {
    List<Token> amount = List.of();
    List<List<Token>> keys = null;
    while (true) {
      if (amount.isEmpty() && in.accept("for")) {
        amount = in.expression("Write a number or a variable after \"for\", as in: for $years.");
      } else if (keys == null && in.accept("per")) {
        keys = in.arguments("Write the keys in parentheses, as in: per ( $supplier ).");
      } else {
        return new Use(amount, keys);
      }
    }
  }

  /** The rows after {@code uncertain learned}, and their {@code end}. */
  Construct.Findings findings(Token first) {
    List<Construct.Finding> rows = new ArrayList<>();
    while (!in.accept("end")) {
      if (in.peek().kind() != Token.Kind.STRING) {
        throw in.expected("a label's name or \"end\"", ROW);
      }
      Token name = in.next();
      String group = "";
      if (in.accept("for")) {
        Token open = in.peek();
        group =
            GroupKeys.parse(open.is("(") ? Token.join(in.bracketed()) : "")
                .orElseThrow(() -> open.error("these are no keys. " + ROW));
      }
      int start = in.position();
      while (in.peek().kind() != Token.Kind.STRING && !in.sees("end") && !in.atEnd()) {
        in.next();
      }
      rows.add(new Construct.Finding(name, group, Token.join(in.since(start))));
    }
    return new Construct.Findings(first, in.peek(-1), rows);
  }
}
