package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Explanation;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** An explanation as one JSON object: the conclusion's members, and then its own. */
public final class ExplanationJson {
  private ExplanationJson() {}

  /** Writes the object and a line end. */
  public static void write(Explanation explanation, Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.generator(out)) {
      write(explanation, json);
      json.writeRaw('\n');
    }
  }

  static void write(Explanation explanation, JsonGenerator json) throws IOException {
    json.writeStartObject();
    writeFields(explanation, json);
    writeTexts("notes", explanation.notes(), json);
    json.writeEndObject();
  }

  /** All members but the notes. */
  static void writeFields(Explanation explanation, JsonGenerator json) throws IOException {
    JsonOutput.writeFields(new Conclusion(explanation.atom(), explanation.estimate()), json);
    json.writeArrayFieldStart("derivations");
    for (Explanation.Derivation derivation : explanation.derivations()) {
      write(derivation, json);
    }
    json.writeEndArray();
    json.writeArrayFieldStart("scorecards");
    for (Explanation.Card card : explanation.scorecards()) {
      write(card, json);
    }
    json.writeEndArray();
    json.writeArrayFieldStart("evidenceEffects");
    for (Explanation.EvidenceEffect effect : explanation.evidenceEffects()) {
      json.writeStartObject();
      json.writeStringField("evidence", effect.evidence());
      json.writeStringField("rule", effect.rule());
      json.writeNumberField("probabilityWithout", effect.probabilityWithout());
      json.writeNumberField("change", effect.change());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("uncertaintyShares");
    for (Explanation.UncertaintyShare share : explanation.uncertaintyShares()) {
      json.writeStartObject();
      json.writeStringField("label", share.label());
      json.writeNumberField("share", share.share());
      json.writeNumberField("narrowing", share.narrowing());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  static void writeTexts(String name, List<String> texts, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart(name);
    for (String text : texts) {
      json.writeString(text);
    }
    json.writeEndArray();
  }

  private static void write(Explanation.Card card, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("atom", card.atom());
    json.writeNumberField("basePoints", card.basePoints());
    json.writeArrayFieldStart("points");
    for (Explanation.Points each : card.points()) {
      json.writeStartObject();
      json.writeStringField("rule", each.rule());
      json.writeStringField("condition", each.condition());
      json.writeNumberField("odds", each.odds());
      json.writeNumberField("points", each.points());
      json.writeNumberField("low", each.low());
      json.writeNumberField("high", each.high());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void write(Explanation.Derivation derivation, JsonGenerator json)
      throws IOException {
    json.writeStartObject();
    json.writeNumberField("probability", derivation.probability());
    json.writeArrayFieldStart("steps");
    for (Explanation.Step step : derivation.steps()) {
      json.writeStartObject();
      json.writeNumberField("depth", step.depth());
      json.writeStringField("atom", step.atom());
      json.writeStringField("rule", step.rule());
      json.writeStringField("facts", step.facts());
      json.writeNumberField("probability", step.probability());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
