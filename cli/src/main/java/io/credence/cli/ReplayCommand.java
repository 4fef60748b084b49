package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.replay.Replay;
import io.credence.cli.facts.json.JsonText;
import io.credence.cli.facts.scalar.Value;
import io.credence.cli.output.Format;
import io.credence.cli.output.ReplayOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code credence replay}. */
@Command(
    name = "replay",
    customSynopsis = "credence replay [OPTIONS] RECORD.json...",
    description = "Recomputes recorded conclusions, and says whether they agree.",
    footer = {"Example:", "  credence replay examples/fraud/record.json"})
final class ReplayCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "RECORD.json",
      description = "A file with one record from Credence.record, or several in a row.")
  List<Path> files = new ArrayList<>();

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  Format format = Format.TABLE;

  @Override
  int run(Terminal terminal) throws IOException {
    if (format == Format.CSV) {
      throw new Misuse("a replay does not fit one table. Use --format table or json.");
    }
    List<Replay> replays = new ArrayList<>();
    for (Path file : files) {
      terminal.step("Replaying " + file);
      List<Value> records = JsonText.parse(file.toString(), terminal.inputs().text(file));
      if (records.isEmpty()) {
        throw new InputException(
            Place.of(file.toString()), "is empty. Pass the text that Credence.record gave.");
      }
      for (Value record : records) {
        Place place = new Place(file.toString(), record.spot().line(), record.spot().column());
        replays.add(Replay.of(plain(record), place));
      }
    }
    terminal.uses(replays.get(0).settings());
    ReplayOutput.write(replays, format == Format.JSON, terminal.out());
    return replays.stream().allMatch(each -> each.verdict().agrees())
        ? ExitCode.OK
        : Main.BAD_INPUT;
  }

  private static @Nullable Object plain(Value value) {
    if (value instanceof Value.Items list) {
      return list.items().stream().map(ReplayCommand::plain).toList();
    } else if (value instanceof Value.Fields object) {
      Map<String, @Nullable Object> members = new HashMap<>();
      object.fields().forEach(field -> members.put(field.name(), plain(field.value())));
      return members;
    }
    Value.Scalar scalar = (Value.Scalar) value;
    return switch (scalar.kind()) {
      case NULL -> null;
      case BOOLEAN -> Boolean.valueOf(scalar.text());
      case NUMBER -> Double.valueOf(scalar.text());
      default -> scalar.text();
    };
  }
}
