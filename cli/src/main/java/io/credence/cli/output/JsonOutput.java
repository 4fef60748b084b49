package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.beta.Beta;
import io.credence.beta.Interval;
import io.credence.beta.Opinion;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One JSON object, with a line for each conclusion, fact and problem. */
public final class JsonOutput {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET, StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .build();

  private JsonOutput() {}

  /**
   * A generator with this layout. On a {@link ResultWriter}, it ends the outermost object with the
   * {@link Provenance}. Closing it leaves {@code out} open.
   */
  public static JsonGenerator generator(Writer out) throws IOException {
    JsonGenerator json = plainGenerator(out);
    return out instanceof ResultWriter results ? results.withProvenance(json) : json;
  }

  /** The same without the provenance, for a file that is read again and has a format of its own. */
  public static JsonGenerator plainGenerator(Writer out) throws IOException {
    return JSON.createGenerator(out).setPrettyPrinter(new Layout());
  }

  static void write(Outcome outcome, Writer out) throws IOException {
    try (JsonGenerator json = generator(out)) {
      json.writeStartObject();
      json.writeArrayFieldStart("conclusions");
      for (Conclusion conclusion : outcome.conclusions()) {
        json.writeStartObject();
        writeFields(conclusion, json);
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeArrayFieldStart("facts");
      for (Outcome.Fact fact : outcome.facts()) {
        write(fact, json);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("problems");
      for (Problem problem : outcome.problems()) {
        write(problem, json);
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  /** Writes a conclusion's members into the object that is open. */
  public static void writeFields(Conclusion conclusion, JsonGenerator json) throws IOException {
    Estimate estimate = conclusion.estimate();
    json.writeStringField("atom", conclusion.atom());
    json.writeNumberField("mean", estimate.mean());
    json.writeNumberField("variance", estimate.variance());
    Optional<Beta> beta = estimate.beta();
    json.writeObjectField("alpha", beta.map(Beta::alpha).orElse(null));
    json.writeObjectField("beta", beta.map(Beta::beta).orElse(null));
    Opinion opinion = estimate.opinion();
    json.writeObjectFieldStart("opinion");
    json.writeNumberField("belief", opinion.belief());
    json.writeNumberField("disbelief", opinion.disbelief());
    json.writeNumberField("uncertainty", opinion.uncertainty());
    json.writeNumberField("baseRate", opinion.baseRate());
    json.writeEndObject();
    Interval interval = estimate.interval(Outcome.LEVEL);
    json.writeObjectFieldStart("interval");
    json.writeNumberField("level", interval.level());
    json.writeNumberField("low", interval.low());
    json.writeNumberField("high", interval.high());
    json.writeEndObject();
    json.writeStringField("method", estimate.method().toString());
    json.writeBooleanField("exact", estimate.exact());
  }

  private static void write(Outcome.Fact fact, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("fact", fact.text());
    json.writeStringField("type", fact.type());
    json.writeObjectFieldStart("fields");
    for (Map.Entry<String, @Nullable Object> field : fact.fields().entrySet()) {
      json.writeObjectField(field.getKey(), field.getValue());
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  static void write(Problem problem, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("kind", problem.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    json.writeStringField("message", problem.message());
    write("rules", problem.rules(), json);
    write("atoms", problem.atoms(), json);
    json.writeEndObject();
  }

  private static void write(String name, List<String> texts, JsonGenerator json)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }

  /** Breaks the line only between the items of the outermost lists. */
  private static final class Layout extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1L;

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(": ");
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
      json.writeRaw(json.getOutputContext().getNestingDepth() == 1 ? ",\n " : ", ");
    }

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
      json.writeRaw(isOutermost(json) ? "\n  " : "");
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(isOutermost(json) ? ",\n  " : ", ");
    }

    private static boolean isOutermost(JsonGenerator json) {
      return json.getOutputContext().getNestingDepth() == 2;
    }
  }
}
