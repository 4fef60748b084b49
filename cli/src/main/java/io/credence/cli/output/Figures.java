package io.credence.cli.output;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/**
 * A table for people to read, on a terminal or in a report.
 *
 * @param rows the names of the columns, and then the rows
 */
public record Figures(String title, List<List<String>> rows) {

  /** Four digits of an amount, or all those before the point. */
  public static String amount(double amount) {
    double size = Math.abs(amount);
    if (Double.isInfinite(amount)) {
      return "infinite";
    } else if (size >= 1e15 || size < 1e-4) {
      return new BigDecimal(amount, new MathContext(4))
          .stripTrailingZeros()
          .toString()
          .replace('E', 'e');
    }
    BigDecimal exact = BigDecimal.valueOf(amount);
    BigDecimal rounded =
        (size >= 1000 ? exact.setScale(0, RoundingMode.HALF_UP) : exact.round(new MathContext(4)))
            .stripTrailingZeros();
    return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
  }

  /** What follows a figure that has this sampling error. */
  static String error(double error) {
    return error == 0
        ? ""
        : " ± " + amount(new BigDecimal(error, new MathContext(2)).doubleValue());
  }

  /** A number as a user would type it. */
  static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** Prints each table under its title, and then the notes. */
  static void write(List<Figures> tables, List<String> notes, Writer out) throws IOException {
    String gap = "";
    for (Figures table : tables) {
      out.write(gap + TableOutput.oneLine(table.title) + "\n");
      TableOutput.align(
          table.rows.stream().map(row -> row.stream().map(TableOutput::oneLine).toList()).toList(),
          out);
      gap = "\n";
    }
    for (String note : notes) {
      out.write(gap + TableOutput.oneLine(note) + "\n");
      gap = "";
    }
  }
}
