package io.credence.cli.output;

import static io.credence.cli.output.Figures.amount;
import static io.credence.cli.output.Figures.error;
import static io.credence.cli.output.Figures.plain;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Distribution;
import io.credence.aproblog.Distribution.Contribution;
import io.credence.drools.Total;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Totals in each format.
 *
 * @param levels those of the quantiles and the shortfalls, in order
 * @param limits the amounts whose chance of being exceeded is shown, in order
 */
public record TotalOutput(List<Total> totals, List<Double> levels, List<Double> limits) {
  private static final int MATCHES_SHOWN = 5;

  /** Prints the totals in this form. */
  public void write(Format format, Writer out) throws IOException {
    switch (format) {
      case TABLE -> Figures.write(tables(), notes(), out);
      case CSV -> csv(out);
      case JSON -> {
        try (JsonGenerator json = JsonOutput.generator(out)) {
          json.writeStartObject();
          json.writeArrayFieldStart("totals");
          for (Total total : totals) {
            json(total.getTitle(), total.distribution(), json);
          }
          json.writeEndArray();
          json.writeEndObject();
          json.writeRaw('\n');
        }
      }
    }
  }

  /** The tables that have any rows. */
  public List<Figures> tables() {
    return Stream.of(
            table(
                "Expected, and spread",
                List.of("Mean", "Standard deviation", "Variance that is doubt about the labels"),
                each ->
                    Stream.of(
                        List.of(
                            amount(each.mean()) + error(each.meanError()),
                            amount(Math.sqrt(each.variance())),
                            Math.round(100 * each.labelShare()) + "%"))),
            table(
                "Quantiles, and the mean of the worlds beyond each",
                List.of("Level", "Quantile", "Expected shortfall"),
                each ->
                    levels.stream()
                        .map(
                            level ->
                                List.of(
                                    percent(level),
                                    amount(each.quantile(level)) + error(each.quantileError(level)),
                                    amount(each.shortfall(level))
                                        + error(each.shortfallError(level))))),
            table(
                "Chances of exceeding",
                List.of("Amount", "Chance"),
                each ->
                    limits.stream()
                        .map(
                            limit ->
                                List.of(
                                    plain(limit),
                                    Display.probability(each.chanceAbove(limit))
                                        + error(each.chanceAboveError(limit))))),
            table(
                "Largest parts of the shortfall at " + percent(Distribution.TAIL_LEVEL),
                List.of("Match", "Amount", "Probability", "In the tail", "Part"),
                each -> each.tail().stream().limit(MATCHES_SHOWN).map(TotalOutput::row)))
        .filter(table -> table.rows().size() > 1)
        .toList();
  }

  /** How the figures were found, and what they cannot show. */
  public List<String> notes() {
    if (totals.isEmpty()) {
      return List.of("No totals: nothing matches their conditions.");
    }
    List<String> notes = new ArrayList<>();
    int worlds =
        totals.stream().mapToInt(total -> total.distribution().worlds()).min().orElseThrow();
    boolean exact = totals.stream().allMatch(total -> total.distribution().exact());
    notes.add(
        String.format(
            Locale.ROOT,
            "From %,d sampled worlds%s. After ± stands one standard error.",
            worlds,
            exact ? "" : ", in part approximate"));
    totals.forEach(
        total ->
            total
                .distribution()
                .notes()
                .forEach(note -> notes.add(total.getTitle() + ": " + note)));
    return notes;
  }

  /** A level as a percentage, with all its digits. */
  public static String percent(double level) {
    return BigDecimal.valueOf(level).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
  }

  private static List<String> row(Contribution part) {
    return List.of(
        part.match(),
        amount(part.amount()),
        Display.probability(part.probability()),
        Display.probability(part.probabilityInTail()),
        amount(part.inTail()));
  }

  private Figures table(
      String title, List<String> columns, Function<Distribution, Stream<List<String>>> rowsOf) {
    List<List<String>> rows = new ArrayList<>(List.of(after("Total", columns)));
    totals.forEach(
        total ->
            rowsOf
                .apply(total.distribution())
                .forEach(row -> rows.add(after(total.getTitle(), row))));
    return new Figures(title, rows);
  }

  private static List<String> after(String first, List<String> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  private void csv(Writer out) throws IOException {
    out.write("name,figure,at,value,error\n");
    for (Total total : totals) {
      Distribution each = total.distribution();
      String name = CsvOutput.cell(total.getTitle());
      out.write("%s,mean,,%s,%s\n".formatted(name, each.mean(), each.meanError()));
      out.write("%s,variance,,%s,\n".formatted(name, each.variance()));
      out.write("%s,labelShare,,%s,\n".formatted(name, each.labelShare()));
      String row = "%s,%s,%s,%s,%s\n";
      for (double level : levels) {
        out.write(
            row.formatted(
                name, "quantile", plain(level), each.quantile(level), each.quantileError(level)));
        out.write(
            row.formatted(
                name,
                "shortfall",
                plain(level),
                each.shortfall(level),
                each.shortfallError(level)));
      }
      for (double limit : limits) {
        out.write(
            row.formatted(
                name,
                "chanceAbove",
                plain(limit),
                each.chanceAbove(limit),
                each.chanceAboveError(limit)));
      }
    }
  }

  private void json(String name, Distribution total, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", name);
    json.writeNumberField("mean", total.mean());
    json.writeNumberField("variance", total.variance());
    json("quantiles", levels, total::quantile, json);
    json("shortfalls", levels, total::shortfall, json);
    json("chancesAbove", limits, total::chanceAbove, json);
    json.writeNumberField("labelShare", total.labelShare());
    json.writeObjectFieldStart("errors");
    json.writeNumberField("mean", total.meanError());
    json("quantiles", levels, total::quantileError, json);
    json("shortfalls", levels, total::shortfallError, json);
    json("chancesAbove", limits, total::chanceAboveError, json);
    json.writeEndObject();
    json.writeNumberField("worlds", total.worlds());
    json.writeBooleanField("exact", total.exact());
    json.writeArrayFieldStart("tail");
    for (Contribution part : total.tail()) {
      json.writeStartObject();
      json.writeStringField("match", part.match());
      json.writeNumberField("amount", part.amount());
      json.writeNumberField("probability", part.probability());
      json.writeNumberField("probabilityInTail", part.probabilityInTail());
      json.writeNumberField("inTail", part.inTail());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeFieldName("notes");
    json.writeArray(total.notes().toArray(String[]::new), 0, total.notes().size());
    json.writeEndObject();
  }

  private static void json(
      String name, List<Double> places, DoubleUnaryOperator figure, JsonGenerator json)
      throws IOException {
    json.writeObjectFieldStart(name);
    for (double at : places) {
      json.writeNumberField(plain(at), figure.applyAsDouble(at));
    }
    json.writeEndObject();
  }
}
