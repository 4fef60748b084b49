package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.spi.replay.RecordedNumbers;
import io.credence.aproblog.spi.replay.Replay;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What {@code replay} prints. Numbers have all their digits, since those are what is compared. */
public final class ReplayOutput {
  private ReplayOutput() {}

  public static void write(List<Replay> replays, boolean json, Writer out) throws IOException {
    if (json) {
      writeJson(replays, out);
    } else {
      long differing = replays.stream().filter(each -> !each.verdict().agrees()).count();
      String total = "%,d of %,d records disagree.".formatted(differing, replays.size());
      Figures.write(
          replays.stream().map(ReplayOutput::table).toList(),
          replays.size() > 1 ? List.of(total) : List.of(),
          out);
    }
  }

  private static Figures table(Replay replay) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("numbers", "probability", "variance", "method"));
    numbersOf(replay)
        .forEach(
            (name, numbers) -> {
              if (!name.equals("session") || !numbers.equals(replay.recorded())) {
                String method = numbers.method() + (numbers.exact() ? "" : ", not exact");
                rows.add(List.of(name, "" + numbers.mean(), "" + numbers.variance(), method));
              }
            });
    String file = replay.place().line() > 1 ? replay.place().toString() : replay.place().file();
    return new Figures(file + ": " + replay.atom() + " " + words(replay), rows);
  }

  private static Map<String, RecordedNumbers> numbersOf(Replay replay) {
    Map<String, RecordedNumbers> numbers = new LinkedHashMap<>();
    numbers.put("session", replay.session());
    numbers.put("recorded", replay.recorded());
    numbers.put("replayed", replay.replayed());
    return numbers;
  }

  private static String words(Replay replay) {
    return switch (replay.verdict()) {
      case IDENTICAL -> "agrees, to the last digit";
      case ROUNDING -> "agrees, but for rounding";
      case OTHER_DRAWS -> "agrees; the session took other draws, and is within their error";
      case NEAR ->
          "DISAGREES, though by no more than other draws would. Replay it with the Credence that"
              + " wrote it, version "
              + replay.version();
      case DIFFERENT -> "DISAGREES";
    };
  }

  private static void writeJson(List<Replay> replays, Writer out) throws IOException {
    try (JsonGenerator json = JsonOutput.generator(out)) {
      json.writeStartObject();
      json.writeArrayFieldStart("records");
      for (Replay replay : replays) {
        json.writeStartObject();
        json.writeStringField("file", replay.place().file());
        json.writeNumberField("line", replay.place().line());
        json.writeStringField("atom", replay.atom());
        json.writeBooleanField("agrees", replay.verdict().agrees());
        json.writeStringField(
            "verdict", replay.verdict().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        for (Map.Entry<String, RecordedNumbers> each : numbersOf(replay).entrySet()) {
          RecordedNumbers numbers = each.getValue();
          json.writeObjectFieldStart(each.getKey());
          json.writeNumberField("mean", numbers.mean());
          json.writeNumberField("variance", numbers.variance());
          json.writeNumberField("lower", numbers.lower());
          json.writeNumberField("upper", numbers.upper());
          json.writeStringField("method", numbers.method().toString());
          json.writeBooleanField("exact", numbers.exact());
          json.writeEndObject();
        }
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
