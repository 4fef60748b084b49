package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Explanation;
import java.io.IOException;
import java.io.Writer;

/** An explanation as one JSON object: the conclusion's members, and then its own. */
public final class ExplanationJson {
  private ExplanationJson() {}

  /** Writes the object and a line end. */
  public static void write(Explanation explanation, Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.generator(out)) {
      json.writeStartObject();
      JsonOutput.writeFields(new Conclusion(explanation.atom(), explanation.estimate()), json);
      json.writeArrayFieldStart("derivations");
      for (Explanation.Derivation derivation : explanation.derivations()) {
        write(derivation, json);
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
      json.writeArrayFieldStart("notes");
      for (String note : explanation.notes()) {
        json.writeString(note);
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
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
