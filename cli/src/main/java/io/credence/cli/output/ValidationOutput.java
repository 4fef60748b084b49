package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Validation;
import io.credence.aproblog.Validation.Band;
import io.credence.aproblog.Validation.Calibration;
import io.credence.aproblog.Validation.Group;
import io.credence.aproblog.Validation.Prediction;
import io.credence.aproblog.Validation.RuleCheck;
import io.credence.aproblog.Validation.Verdict;
import io.credence.beta.Interval;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * A validation as tables, as JSON, or as its predictions in CSV.
 *
 * @param predicted the name of what was predicted
 * @param rowOf each case's row in its file, as a spreadsheet counts them
 * @param weightOf how many times each case counts
 */
public record ValidationOutput(
    Validation validation,
    String predicted,
    int folds,
    IntUnaryOperator rowOf,
    IntToDoubleFunction weightOf) {

  /** Prints it in this form. */
  public void write(Format format, Writer out) throws IOException {
    switch (format) {
      case TABLE -> {
        out.write(TableOutput.oneLine(summary()) + "\n");
        section("", scores(), out);
        section(calibrationVerdict(), reliability(), out);
        section(intervalVerdict(), groups(), out);
        section("", rules(), out);
      }
      case JSON -> writeJson(out);
      case CSV -> writeCsv(out);
    }
  }

  private static void section(String verdict, List<List<String>> table, Writer out)
      throws IOException {
    out.write("\n");
    for (String line : verdict.lines().toList()) {
      out.write(TableOutput.oneLine(line) + "\n");
    }
    TableOutput.align(table, out);
  }

  /** Whether the model is calibrated as a whole, in a line for each finding. */
  public String calibrationVerdict() {
    List<String> lines = new ArrayList<>();
    for (Calibration each : validation.calibration()) {
      String head = each.head().isEmpty() ? "" : " for " + TableOutput.oneLine(each.head());
      String level =
          String.format(
              Locale.ROOT,
              "%,.1f expected, and %s came (p %s).",
              each.expected(),
              whole(each.observed()),
              related(each.pValue()));
      if (each.level() != Verdict.AGREES) {
        lines.add(
            "NOT CALIBRATED%s: the probabilities are too %s. %s"
                .formatted(head, each.level() == Verdict.TOO_LOW ? "low" : "high", level));
      } else if (each.spread() == Verdict.AGREES) {
        lines.add("Calibrated%s, as far as these cases show: %s".formatted(head, level));
      }
      if (each.spread() != Verdict.AGREES) {
        lines.add(
            String.format(
                Locale.ROOT,
                "NOT CALIBRATED%s: the probabilities lie too %s. The slope is %.2f, where 1 is right (p %s).",
                head,
                each.spread() == Verdict.TOO_LOW ? "near each other" : "far apart",
                each.slope(),
                related(each.slopePValue())));
      }
    }
    return String.join("\n", lines);
  }

  /** One sentence on whether the intervals hold. */
  public String intervalVerdict() {
    long inside = validation.groups().stream().filter(Group::isInside).count();
    return "%s: %s of %s group%s of like cases fell in range, where 9 in 10 should."
        .formatted(
            validation.intervalsHold()
                ? "The intervals hold"
                : "THE INTERVALS ARE TOO NARROW, OR OFF",
            inside,
            validation.groups().size(),
            validation.groups().size() == 1 ? "" : "s");
  }

  /** A header, and a row for each group of like cases. */
  public List<List<String>> groups() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("Predicted", "90% interval", "Count", "Range with chance", "Observed", "Verdict"));
    for (Group group : validation.groups()) {
      rows.add(
          List.of(
              (TableOutput.oneLine(group.head()) + " " + Display.probability(group.predicted()))
                  .strip(),
              range(group.interval()),
              whole(group.count()),
              range(group.range()),
              Display.probability(group.observed()),
              group.isInside() ? "inside" : "outside"));
    }
    return rows;
  }

  private static String range(Interval interval) {
    return Display.probability(interval.low()) + " to " + Display.probability(interval.high());
  }

  private static String related(double pValue) {
    return pValue < 0.001 ? "< 0.001" : String.format(Locale.ROOT, "= %.3f", pValue);
  }

  /** One sentence on what was scored. */
  public String summary() {
    long cases =
        (long)
            validation.predictions().stream()
                .mapToInt(Prediction::index)
                .distinct()
                .mapToDouble(weightOf)
                .sum();
    return "%s predicted in %s case%s%s."
        .formatted(
            predicted,
            whole(cases),
            cases == 1 ? "" : "s",
            folds > 1 ? ", by cross-validation in " + folds + " folds" : "");
  }

  /** A header, and a row for each score. */
  public List<List<String>> scores() {
    return ScoreOutput.table(
        List.of("Score", "Model", "Base rate"), validation.model(), validation.baseRate());
  }

  /** A header, and a row for each band of probability. */
  public List<List<String>> reliability() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Probability", "Count", "Predicted", "Observed", "90% interval"));
    for (Band band : validation.reliability()) {
      rows.add(
          List.of(
              band.low() + " to " + band.high(),
              whole(band.count()),
              Display.probability(band.predicted()),
              Display.probability(band.observed()),
              range(band.interval())));
    }
    return rows;
  }

  /** A header, and a row for each rule. */
  public List<List<String>> rules() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Rule", "Count", "Expected", "Observed", "p-value", "Verdict"));
    for (RuleCheck check : validation.rules()) {
      rows.add(
          List.of(
              TableOutput.oneLine(check.rule()),
              whole(check.count()),
              String.format(Locale.ROOT, "%,.1f", check.expected()),
              whole(check.observed()),
              check.pValue() < 0.001
                  ? "<0.001"
                  : String.format(Locale.ROOT, "%.3f", check.pValue()),
              switch (check.verdict()) {
                case AGREES -> "agrees";
                case EXPLAINED -> "explained by others";
                case TOO_LOW -> "LABEL TOO LOW";
                case TOO_HIGH -> "LABEL TOO HIGH";
                case DISAGREES -> "DISAGREES";
              }));
    }
    return rows;
  }

  private void writeCsv(Writer out) throws IOException {
    out.write("row,atom,probability,outcome,low,high\n");
    for (Prediction each : validation.predictions()) {
      out.write(
          "%s,%s,%s,%s,%s,%s\n"
              .formatted(
                  rowOf.applyAsInt(each.index()),
                  CsvOutput.cell(each.atom()),
                  each.probability(),
                  each.outcome(),
                  each.interval().low(),
                  each.interval().high()));
    }
  }

  private void writeJson(Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.generator(out)) {
      json.writeStartObject();
      json.writeStringField("predicted", predicted);
      json.writeNumberField("folds", folds);
      ScoreOutput.write("model", validation.model(), json);
      ScoreOutput.write("baseRate", validation.baseRate(), json);
      writeVerdicts(json);
      json.writeArrayFieldStart("reliability");
      for (Band band : validation.reliability()) {
        writeBand(band, json);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("rules");
      for (RuleCheck check : validation.rules()) {
        writeCheck(check, json);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("predictions");
      for (Prediction each : validation.predictions()) {
        json.writeStartObject();
        json.writeNumberField("row", rowOf.applyAsInt(each.index()));
        json.writeStringField("atom", each.atom());
        json.writeNumberField("probability", each.probability());
        json.writeBooleanField("outcome", each.outcome());
        json.writeNumberField("low", each.interval().low());
        json.writeNumberField("high", each.interval().high());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private void writeVerdicts(JsonGenerator json) throws IOException {
    json.writeBooleanField("calibrated", validation.isCalibrated());
    json.writeArrayFieldStart("calibration");
    for (Calibration each : validation.calibration()) {
      json.writeStartObject();
      json.writeStringField("head", each.head());
      json.writeNumberField("count", each.count());
      json.writeNumberField("expected", each.expected());
      json.writeNumberField("observed", each.observed());
      json.writeNumberField("pValue", each.pValue());
      json.writeStringField("level", each.level().name());
      json.writeObjectField("slope", Double.isNaN(each.slope()) ? null : each.slope());
      json.writeNumberField("slopePValue", each.slopePValue());
      json.writeStringField("spread", each.spread().name());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeBooleanField("intervalsHold", validation.intervalsHold());
    json.writeArrayFieldStart("groups");
    for (Group each : validation.groups()) {
      json.writeStartObject();
      json.writeStringField("head", each.head());
      json.writeNumberField("count", each.count());
      json.writeNumberField("predicted", each.predicted());
      json.writeNumberField("low", each.interval().low());
      json.writeNumberField("high", each.interval().high());
      json.writeNumberField("rangeLow", each.range().low());
      json.writeNumberField("rangeHigh", each.range().high());
      json.writeNumberField("observed", each.observed());
      json.writeBooleanField("inside", each.isInside());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeBand(Band band, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeNumberField("from", band.low());
    json.writeNumberField("to", band.high());
    json.writeNumberField("count", band.count());
    json.writeNumberField("predicted", band.predicted());
    json.writeNumberField("observed", band.observed());
    json.writeNumberField("low", band.interval().low());
    json.writeNumberField("high", band.interval().high());
    json.writeEndObject();
  }

  private static void writeCheck(RuleCheck check, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("rule", check.rule());
    json.writeStringField("place", check.place().toString());
    json.writeNumberField("count", check.count());
    json.writeNumberField("expected", check.expected());
    json.writeNumberField("observed", check.observed());
    json.writeNumberField("pValue", check.pValue());
    json.writeStringField("verdict", check.verdict().name());
    json.writeBooleanField("flagged", check.verdict().isFlagged());
    json.writeEndObject();
  }

  private static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
