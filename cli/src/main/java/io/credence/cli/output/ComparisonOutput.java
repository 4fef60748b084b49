package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Validation;
import io.credence.beta.Interval;
import io.credence.drools.Comparison;
import io.credence.drools.Comparison.Shift;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What two versions of the rules do differently, as tables, JSON or CSV. */
public final class ComparisonOutput {
  /**
   * The comparison on one set of facts.
   *
   * @param row the case's row as a spreadsheet counts them, or 0 if there is no file of cases
   */
  public record Case(int row, Comparison comparison) {}

  /** Both versions against the outcomes of the type that is predicted. */
  public record Scored(String predicted, Validation before, Validation after) {
    /** Whether the new log loss is higher, by more than rounding. */
    public boolean isWorse() {
      return after.model().logLoss() > before.model().logLoss() * (1 + 1e-9);
    }
  }

  private record InRow<T>(int row, T item) {}

  private final List<Case> cases;
  private final Optional<Scored> scores;
  private final int top;
  private final List<InRow<Shift>> shifts;
  private final List<InRow<String>> came;
  private final List<InRow<String>> gone;

  /** {@code top} is how many conclusions the terminal's table lists. */
  public ComparisonOutput(List<Case> cases, Optional<Scored> scores, int top) {
    this.cases = cases;
    this.scores = scores;
    this.top = top;
    shifts =
        all(Comparison::conclusions, Shift::atom).stream()
            .sorted(Comparator.comparingDouble(each -> -(float) Math.abs(each.item().change())))
            .toList();
    came = all(Comparison::came, fact -> fact);
    gone = all(Comparison::gone, fact -> fact);
  }

  private <T> List<InRow<T>> all(Function<Comparison, List<T>> part, Function<T, String> name) {
    return cases.stream()
        .flatMap(
            each ->
                part.apply(each.comparison()).stream()
                    .sorted(Comparator.comparing(name, NaturalOrder::compare))
                    .map(item -> new InRow<>(each.row(), item)))
        .toList();
  }

  /** The scores, if there were outcomes. */
  public Optional<Scored> scores() {
    return scores;
  }

  /** How far any probability moved, up or down. */
  public double largestChange() {
    return shifts.stream().mapToDouble(each -> Math.abs(each.item().change())).max().orElse(0);
  }

  /** How many facts came or went. */
  public int factCount() {
    return came.size() + gone.size();
  }

  /** The problems of both versions, each saying whose it is. */
  public List<Problem> problems() {
    return Stream.concat(
            problems("old", Comparison::oldProblems), problems("new", Comparison::newProblems))
        .toList();
  }

  private Stream<Problem> problems(String version, Function<Comparison, List<Problem>> part) {
    return all(part, Problem::message).stream()
        .map(
            each -> {
              Problem problem = each.item();
              String where =
                  "under the "
                      + version
                      + " rules"
                      + (hasRows() ? ", in row " + each.row() : "")
                      + ": ";
              return new Problem(
                  problem.kind(),
                  problem.place(),
                  where + problem.reason(),
                  problem.rules(),
                  problem.atoms());
            });
  }

  /** What was compared, and how much of it differs. */
  public String summary() {
    return String.format(
        Locale.ROOT,
        "%,d of %,d conclusions moved%s. Facts that came: %,d. Facts that went: %,d.%s",
        shifts.size(),
        compared(),
        hasRows()
            ? String.format(
                Locale.ROOT, ", in %,d case%s", cases.size(), cases.size() == 1 ? "" : "s")
            : "",
        came.size(),
        gone.size(),
        problems().isEmpty()
            ? ""
            : " Conclusions that a problem touches were not compared"
                + (scores.isPresent() ? ", nor their cases scored." : "."));
  }

  /** A header, and a row for each of the conclusions that moved most. */
  public List<List<String>> conclusions(int most) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        withRow(
            "Row", "Conclusion", "Old", "New", "Change", "Old 90% interval", "New 90% interval"));
    for (InRow<Shift> each : shifts.stream().limit(most).toList()) {
      Shift shift = each.item();
      double change = Math.abs(shift.change()) < 1e-9 * shift.newProbability() ? 0 : shift.change();
      rows.add(
          withRow(
              String.valueOf(each.row()),
              TableOutput.oneLine(shift.atom()),
              Display.probability(shift.oldProbability()),
              Display.probability(shift.newProbability()),
              (change < 0 ? "-" : change > 0 ? "+" : "") + Display.probability(Math.abs(change)),
              interval(shift.before()),
              interval(shift.after())));
    }
    return rows;
  }

  /** How many conclusions moved. */
  public int movedCount() {
    return shifts.size();
  }

  /** A header, and a row for each fact that came or went. */
  public List<List<String>> facts() {
    List<List<String>> rows = new ArrayList<>(List.of(withRow("Row", "Fact", "Change")));
    came.forEach(
        each ->
            rows.add(
                withRow(String.valueOf(each.row()), TableOutput.oneLine(each.item()), "came")));
    gone.forEach(
        each ->
            rows.add(
                withRow(String.valueOf(each.row()), TableOutput.oneLine(each.item()), "gone")));
    return rows;
  }

  /** A header, and a row for each score. Empty without outcomes. */
  public List<List<String>> scoreTable() {
    return scores
        .map(
            both ->
                ScoreOutput.table(
                    List.of(
                        "Score for " + TableOutput.oneLine(both.predicted()),
                        "Old",
                        "New",
                        "Base rate"),
                    both.before().model(),
                    both.after().model(),
                    both.after().baseRate()))
        .orElse(List.of());
  }

  /** Prints it in this form. */
  public void write(Format format, Writer out) throws IOException {
    switch (format) {
      case TABLE -> writeTables(out);
      case JSON -> writeJson(out);
      case CSV -> writeCsv(out);
    }
  }

  private void writeTables(Writer out) throws IOException {
    out.write(summary() + "\n");
    writeTable(conclusions(top), out);
    if (shifts.size() > top) {
      out.write(
          String.format(
              Locale.ROOT,
              "And %,d more. Raise --top, or use --format csv.\n",
              shifts.size() - top));
    }
    writeTable(facts(), out);
    writeTable(scoreTable(), out);
  }

  private static void writeTable(List<List<String>> rows, Writer out) throws IOException {
    if (rows.size() > 1) {
      out.write("\n");
      TableOutput.align(rows, out);
    }
  }

  /** A fact is a row that goes from 0 to 1, or from 1 to 0. */
  private void writeCsv(Writer out) throws IOException {
    writeLine(withRow("row", "atom", "kind", "old", "new", "change"), out);
    for (InRow<Shift> each : shifts) {
      Shift shift = each.item();
      writeLine(
          each.row(),
          shift.atom(),
          "conclusion",
          shift.oldProbability(),
          shift.newProbability(),
          out);
    }
    for (InRow<String> each : came) {
      writeLine(each.row(), each.item(), "fact", 0, 1, out);
    }
    for (InRow<String> each : gone) {
      writeLine(each.row(), each.item(), "fact", 1, 0, out);
    }
  }

  private void writeLine(int row, String name, String kind, double old, double now, Writer out)
      throws IOException {
    writeLine(
        withRow(
            String.valueOf(row),
            CsvOutput.cell(name),
            kind,
            String.valueOf(old),
            String.valueOf(now),
            String.valueOf(now - old)),
        out);
  }

  private static void writeLine(List<String> cells, Writer out) throws IOException {
    out.write(String.join(",", cells) + "\n");
  }

  private void writeJson(Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.generator(out)) {
      json.writeStartObject();
      json.writeNumberField("compared", compared());
      json.writeArrayFieldStart("conclusions");
      for (InRow<Shift> each : shifts) {
        Shift shift = each.item();
        start("atom", shift.atom(), each.row(), json);
        json.writeNumberField("old", shift.oldProbability());
        json.writeNumberField("new", shift.newProbability());
        json.writeNumberField("change", shift.change());
        writeInterval("oldInterval", shift.before(), json);
        writeInterval("newInterval", shift.after(), json);
        json.writeBooleanField(
            "exact",
            Stream.concat(shift.before().stream(), shift.after().stream())
                .allMatch(Estimate::exact));
        json.writeEndObject();
      }
      json.writeEndArray();
      writeFacts("came", came, json);
      writeFacts("gone", gone, json);
      if (scores.isPresent()) {
        json.writeObjectFieldStart("scores");
        json.writeStringField("predicted", scores.get().predicted());
        ScoreOutput.write("old", scores.get().before().model(), json);
        ScoreOutput.write("new", scores.get().after().model(), json);
        ScoreOutput.write("baseRate", scores.get().after().baseRate(), json);
        json.writeEndObject();
      }
      json.writeArrayFieldStart("problems");
      for (Problem problem : problems()) {
        JsonOutput.write(problem, json);
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private void writeFacts(String name, List<InRow<String>> facts, JsonGenerator json)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (InRow<String> each : facts) {
      start("fact", each.item(), each.row(), json);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void start(String member, String name, int row, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField(member, name);
    if (hasRows()) {
      json.writeNumberField("row", row);
    }
  }

  private static void writeInterval(String name, Optional<Estimate> estimate, JsonGenerator json)
      throws IOException {
    json.writeFieldName(name);
    if (estimate.isEmpty()) {
      json.writeNull();
    } else {
      Interval interval = estimate.get().interval(Outcome.LEVEL);
      json.writeArray(new double[] {interval.low(), interval.high()}, 0, 2);
    }
  }

  private static String interval(Optional<Estimate> estimate) {
    return estimate
        .map(
            found -> {
              Interval interval = found.interval(Outcome.LEVEL);
              return Display.probability(interval.low())
                  + " to "
                  + Display.probability(interval.high())
                  + (found.exact() ? "" : ", approximate");
            })
        .orElse("not concluded");
  }

  private long compared() {
    return cases.stream().mapToLong(each -> each.comparison().compared()).sum();
  }

  private boolean hasRows() {
    return cases.get(0).row() > 0;
  }

  /** The cells, with the row after the first of them if there are rows. */
  private List<String> withRow(String row, String... cells) {
    List<String> all = new ArrayList<>(List.of(cells));
    if (hasRows()) {
      all.add(1, row);
    }
    return all;
  }
}
