package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Explanation;
import io.credence.drools.FactExplanation;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Why a fact is absent, or was inserted, as one JSON object. */
public final class ReasonsJson {
  private ReasonsJson() {}

  /** Writes the object and a line end. */
  public static void write(FactExplanation explanation, Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.generator(out)) {
      write(explanation, json);
      json.writeRaw('\n');
    }
  }

  private static void write(FactExplanation explanation, JsonGenerator json) throws IOException {
    json.writeStartObject();
    List<String> notes = new ArrayList<>(explanation.notes());
    Explanation conclusion = explanation.conclusion().orElse(null);
    if (conclusion == null) {
      json.writeStringField("atom", explanation.fact());
    } else {
      ExplanationJson.writeFields(conclusion, json);
      notes.addAll(conclusion.notes());
    }
    json.writeBooleanField("present", explanation.present());
    json.writeArrayFieldStart("insertedBy");
    for (FactExplanation.Insertion insertion : explanation.insertedBy()) {
      write(insertion, json);
    }
    json.writeEndArray();
    json.writeArrayFieldStart("whyNot");
    for (FactExplanation.Reason reason : explanation.whyNot()) {
      write(reason, json);
    }
    json.writeEndArray();
    ExplanationJson.writeTexts("notes", notes, json);
    json.writeEndObject();
  }

  private static void write(FactExplanation.Insertion insertion, JsonGenerator json)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("rule", insertion.rule());
    json.writeStringField("place", insertion.place().toString());
    ExplanationJson.writeTexts("facts", insertion.facts(), json);
    json.writeArrayFieldStart("conclusions");
    for (Explanation conclusion : insertion.conclusions()) {
      ExplanationJson.write(conclusion, json);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void write(FactExplanation.Reason reason, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("rule", reason.rule());
    json.writeStringField("kind", reason.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    json.writeStringField("place", reason.place().toString());
    json.writeStringField("failed", reason.failed());
    json.writeStringField("nearest", reason.nearest());
    json.writeObjectFieldStart("values");
    for (Map.Entry<String, String> value : reason.values().entrySet()) {
      json.writeStringField(value.getKey(), value.getValue());
    }
    json.writeEndObject();
    json.writeStringField("message", reason.message());
    json.writeArrayFieldStart("because");
    for (FactExplanation further : reason.because()) {
      write(further, json);
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
