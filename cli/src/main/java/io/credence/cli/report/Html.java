package io.credence.cli.report;

import io.credence.cli.output.Display;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Markup under construction. Templates are ours; every value put into one is escaped. */
final class Html {
  /** A longer cell is text, which may wrap anywhere to fit the paper. */
  private static final int LONGEST_UNBROKEN = 24;

  private static final String RIGHT_TO_LEFT =
      "[\\u0590-\\u08FF\\uFB1D-\\uFDFF\\uFE70-\\uFEFC\\x{10800}-\\x{10FFF}\\x{1E800}-\\x{1EFFF}]";
  private static final Pattern ANY_RIGHT_TO_LEFT = Pattern.compile(RIGHT_TO_LEFT);

  /** One value: a quoted text, or right-to-left words. */
  private static final Pattern VALUE =
      Pattern.compile(
          "\"(?:[^\"\\\\]|\\\\.)*+\"|(?<![\\p{L}\\d])'(?:[^'\\\\]|\\\\.)*+'|R++(?: R++)*+"
              .replace("R", RIGHT_TO_LEFT));

  private final StringBuilder markup = new StringBuilder();

  /** Appends the template, with each {@code {}} replaced by the next value as text. */
  Html add(String template, Object... values) {
    int from = 0;
    for (Object value : values) {
      int hole = template.indexOf("{}", from);
      markup.append(template, from, hole);
      isolate(Display.text(String.valueOf(value)));
      from = hole + 2;
    }
    markup.append(template, from, template.length());
    return this;
  }

  /** A table whose first row is its header, and whose first column names the rows. */
  Html table(List<List<String>> rows, IntPredicate flagged) {
    add("<div class='scroll'><table><thead><tr>");
    rows.get(0).forEach(name -> add("<th scope='col'>{}</th>", name));
    add("</tr></thead>");
    for (int i = 1; i < rows.size(); i++) {
      add(flagged.test(i - 1) ? "<tbody class='flagged'>" : "<tbody>");
      add("<tr><th scope='row'>{}</th>", rows.get(i).get(0));
      rows.get(i).stream()
          .skip(1)
          .forEach(
              cell ->
                  add(
                      cell.length() > LONGEST_UNBROKEN ? "<td class='long'>{}</td>" : "<td>{}</td>",
                      cell));
      add("</tr></tbody>\n");
    }
    return add("</table></div>");
  }

  /** Two right-to-left values side by side would swap places, unless each is set apart. */
  private void isolate(String text) {
    int from = 0;
    if (ANY_RIGHT_TO_LEFT.matcher(text).find()) {
      boolean textOnly =
          markup.lastIndexOf("<") > markup.lastIndexOf(">") || isOpen("title") || isOpen("text");
      for (Matcher value = VALUE.matcher(text); value.find(); ) {
        if (ANY_RIGHT_TO_LEFT.matcher(value.group()).find()) {
          escape(text.substring(from, value.start()));
          markup.append(textOnly ? "&#x2068;" : "<bdi>");
          escape(value.group());
          markup.append(textOnly ? "&#x2069;" : "</bdi>");
          from = value.end();
        }
      }
    }
    escape(text.substring(from));
  }

  /** Whether the last tag opens this element. */
  private boolean isOpen(String element) {
    int tag = markup.lastIndexOf("<");
    return markup
        .substring(tag + 1, Math.min(markup.length(), tag + 1 + element.length()))
        .equals(element);
  }

  private void escape(String visible) {
    for (int i = 0; i < visible.length(); i++) {
      char c = visible.charAt(i);
      switch (c) {
        case '&' -> markup.append("&amp;");
        case '<' -> markup.append("&lt;");
        case '>' -> markup.append("&gt;");
        case '"' -> markup.append("&quot;");
        case '\'' -> markup.append("&#39;");
        default -> markup.append(c);
      }
    }
  }

  @Override
  public String toString() {
    return markup.toString();
  }
}
