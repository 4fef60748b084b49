package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Influence;
import io.credence.aproblog.Influence.Factor;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A ranking in each format.
 *
 * @param ofTotal whether its values are amounts, and not probabilities
 * @param top how many facts each table shows; JSON and CSV have them all
 */
public record InfluenceOutput(Influence influence, boolean ofTotal, int top) {
  private static final List<Map.Entry<String, Function<Factor, OptionalDouble>>> FIGURES =
      List.of(
          Map.entry("probability", factor -> OptionalDouble.of(factor.probability())),
          Map.entry("ifSeenTrue", Factor::ifSeenTrue),
          Map.entry("ifSeenFalse", Factor::ifSeenFalse),
          Map.entry("information", Factor::information),
          Map.entry("ifSetTrue", Factor::ifSetTrue),
          Map.entry("ifSetFalse", Factor::ifSetFalse),
          Map.entry("removed", Factor::removed),
          Map.entry("birnbaum", Factor::birnbaum),
          Map.entry("fussellVesely", Factor::fussellVesely),
          Map.entry("riskAchievementWorth", Factor::riskAchievementWorth),
          Map.entry("riskReductionWorth", Factor::riskReductionWorth));

  /** Prints the ranking in this form. */
  public void write(Format format, Writer out) throws IOException {
    switch (format) {
      case TABLE -> {
        out.write(TableOutput.oneLine(summary()) + "\n\n");
        Figures.write(tables(), notes(), out);
      }
      case CSV -> csv(out);
      case JSON -> json(out);
    }
  }

  /** The subject, as things are. */
  public String summary() {
    return "%s has the %s %s."
        .formatted(influence.subject(), ofTotal ? "mean" : "probability", value(influence.value()));
  }

  /** A probability or an amount, whichever the subject has. */
  public String value(double value) {
    return ofTotal ? Figures.amount(value) : Display.probability(value);
  }

  /**
   * The first few facts whose setting would change anything, by what the better setting removes.
   */
  public List<Factor> controls() {
    return influence.factors().stream()
        .filter(factor -> factor.birnbaum().orElse(0) != 0)
        .sorted(Comparator.comparingDouble(factor -> -(float) factor.removed().orElse(0)))
        .limit(top)
        .toList();
  }

  /** The tables that have any rows. */
  public List<Figures> tables() {
    List<List<String>> check =
        new ArrayList<>(
            List.of(List.of("Fact", "Probability", "If seen true", "If seen false", "Bits")));
    for (Factor factor : influence.factors()) {
      if (factor.information().orElse(0) > 0 && check.size() <= top) {
        check.add(
            List.of(
                name(factor),
                Display.probability(factor.probability()),
                shown(factor.ifSeenTrue()),
                shown(factor.ifSeenFalse()),
                Display.probability(factor.information().orElse(0))));
      }
    }
    List<List<String>> fix = new ArrayList<>();
    fix.add(
        List.of(
            "Fact",
            "If set true",
            "If set false",
            "Removes",
            "Birnbaum",
            "Fussell-Vesely",
            "RAW",
            "RRW"));
    for (Factor factor : controls()) {
      fix.add(
          Stream.concat(
                  Stream.of(name(factor), shown(factor.ifSetTrue()), shown(factor.ifSetFalse())),
                  Stream.of(
                          factor.removed(),
                          factor.birnbaum(),
                          factor.fussellVesely(),
                          factor.riskAchievementWorth(),
                          factor.riskReductionWorth())
                      .map(
                          figure ->
                              figure.isPresent() ? Figures.amount(figure.getAsDouble()) : "-"))
              .toList());
    }
    return Stream.of(new Figures("What to check", check), new Figures("What to fix", fix))
        .filter(table -> table.rows().size() > 1)
        .toList();
  }

  /** What the tables leave out, or rest on. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    List<Figures> tables = tables();
    if (tables.isEmpty()) {
      notes.add("None of the facts has any influence on it.");
    } else if (tables.stream().anyMatch(table -> table.rows().size() > top)
        && influence.factors().size() > top) {
      notes.add(
          String.format(
              Locale.ROOT,
              "These are the first %,d of %,d facts. Raise --top for more.",
              top,
              influence.factors().size()));
    }
    if (!influence.factors().stream().allMatch(Factor::exact)) {
      notes.add("The figures of a fact marked ~ are approximate.");
    }
    notes.addAll(influence.notes());
    return notes;
  }

  private static String name(Factor factor) {
    return factor.atom() + (factor.exact() ? "" : " ~");
  }

  private String shown(OptionalDouble figure) {
    return figure.isPresent() ? value(figure.getAsDouble()) : "-";
  }

  /** Neither format has a number for infinity. */
  private static boolean isNumber(OptionalDouble figure) {
    return Double.isFinite(figure.orElse(Double.NaN));
  }

  private void csv(Writer out) throws IOException {
    out.write(
        "atom," + String.join(",", FIGURES.stream().map(Map.Entry::getKey).toList()) + ",exact\n");
    for (Factor factor : influence.factors()) {
      out.write(CsvOutput.cell(factor.atom()));
      for (Map.Entry<String, Function<Factor, OptionalDouble>> column : FIGURES) {
        OptionalDouble figure = column.getValue().apply(factor);
        out.write("," + (isNumber(figure) ? figure.getAsDouble() + 0.0 : ""));
      }
      out.write("," + factor.exact() + "\n");
    }
  }

  private void json(Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.generator(out)) {
      json.writeStartObject();
      json.writeStringField(ofTotal ? "total" : "atom", influence.subject());
      json.writeNumberField("mean", influence.value());
      json.writeArrayFieldStart("influences");
      for (Factor factor : influence.factors()) {
        json.writeStartObject();
        json.writeStringField("atom", factor.atom());
        for (Map.Entry<String, Function<Factor, OptionalDouble>> column : FIGURES) {
          OptionalDouble figure = column.getValue().apply(factor);
          if (isNumber(figure)) {
            json.writeNumberField(column.getKey(), figure.getAsDouble() + 0.0);
          } else {
            json.writeNullField(column.getKey());
          }
        }
        json.writeBooleanField("exact", factor.exact());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeFieldName("notes");
      json.writeArray(influence.notes().toArray(String[]::new), 0, influence.notes().size());
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
