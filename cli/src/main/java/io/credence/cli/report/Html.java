package io.credence.cli.report;

import io.credence.cli.output.Display;

/** Markup under construction. Templates are ours; every value put into one is escaped. */
final class Html {
  private final StringBuilder markup = new StringBuilder();

  /** Appends the template, with each {@code {}} replaced by the next value as text. */
  Html add(String template, Object... values) {
    int from = 0;
    for (Object value : values) {
      int hole = template.indexOf("{}", from);
      markup.append(template, from, hole);
      escape(String.valueOf(value));
      from = hole + 2;
    }
    markup.append(template, from, template.length());
    return this;
  }

  private void escape(String text) {
    String visible = Display.text(text);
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
