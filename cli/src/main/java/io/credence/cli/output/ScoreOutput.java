package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Validation.Scores;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The scores of predictions, as a table and in JSON. */
final class ScoreOutput {
  private ScoreOutput() {}

  /** The header, and a row for each score, with a column for each of the predictors. */
  static List<List<String>> table(List<String> header, Scores... predictors) {
    return List.of(
        header,
        row("Log loss", Scores::logLoss, predictors),
        row("Brier score", Scores::brier, predictors),
        row("AUC", Scores::auc, predictors));
  }

  static void write(String name, Scores scores, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart(name);
    json.writeNumberField("logLoss", scores.logLoss());
    json.writeNumberField("brier", scores.brier());
    json.writeObjectField("auc", Double.isNaN(scores.auc()) ? null : scores.auc());
    json.writeEndObject();
  }

  private static List<String> row(
      String name, ToDoubleFunction<Scores> score, Scores[] predictors) {
    return Stream.concat(
            Stream.of(name),
            Stream.of(predictors)
                .mapToDouble(score)
                .mapToObj(
                    value ->
                        Double.isNaN(value) ? "none" : String.format(Locale.ROOT, "%.4f", value)))
        .toList();
  }
}
