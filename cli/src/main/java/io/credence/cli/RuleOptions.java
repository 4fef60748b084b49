package io.credence.cli;

import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.text.WrittenNumbers;
import io.credence.cli.facts.FactReader;
import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.facts.scalar.Scalars;
import io.credence.cli.facts.scalar.Value;
import io.credence.cli.session.BuiltRules;
import io.credence.cli.session.RuleRun;
import io.credence.cli.session.Timeline;
import io.credence.drools.spi.build.RuleBuild;
import io.credence.drools.spi.build.RuleSources;
import io.credence.drools.spi.build.Translation;
import io.credence.drools.spi.build.Translator;
import io.credence.drools.spi.session.InsertionLog;
import io.credence.drools.spi.source.RuleInput;
import io.credence.drools.spi.source.RuleWarning;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options for running rule files on fact files. */
final class RuleOptions {
  private static final int BASE_FIRINGS = 1_000_000;
  private static final int FIRINGS_PER_FACT = 100;

  @Mixin ClassPathOption classPath = new ClassPathOption();

  @Option(
      names = "--global",
      paramLabel = "NAME=VALUE",
      description = "Sets a global. Repeat it for others.")
  Map<String, String> globals = new LinkedHashMap<>();

  @Option(
      names = "--decimal-mark",
      paramLabel = "MARK",
      description = "point or comma, where a fact file leaves 1,234 in doubt.")
  WrittenNumbers.@Nullable DecimalMark decimalMark;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "day-first or month-first, where it leaves 03/04/2025 in doubt.")
  Notation.@Nullable DateOrder dateOrder;

  @Option(
      names = "--epoch-unit",
      paramLabel = "UNIT",
      description = "seconds or milliseconds, where a date is a count since 1970.")
  Notation.@Nullable EpochUnit epochUnit;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Concludes as of this time (default: that of the last event).")
  @Nullable String at;

  @Option(
      names = "--skip-field",
      paramLabel = "NAME",
      description = "Leaves out a field or column that the type does not have.")
  List<String> skippedFields = new ArrayList<>();

  @Option(
      names = "--skip-unknown-fields",
      description = "Leaves out every field and column that the type does not have.")
  boolean skipsUnknown;

  @Option(
      names = "--max-firings",
      paramLabel = "N",
      description =
          "Stops rules that loop (default: "
              + BASE_FIRINGS
              + ", and "
              + FIRINGS_PER_FACT
              + " for each fact).")
  @Nullable Integer maxFirings;

  /** Whether sessions record which match inserted each fact. */
  boolean logsInsertions;

  Notation notation() {
    return new Notation(
        Optional.ofNullable(decimalMark),
        Optional.ofNullable(dateOrder),
        Optional.ofNullable(epochUnit),
        Set.copyOf(skippedFields),
        skipsUnknown);
  }

  /** The limit on firings for a session with this many facts. */
  int mostFirings(int facts) {
    return maxFirings != null
        ? maxFirings
        : (int) Math.min(Integer.MAX_VALUE, BASE_FIRINGS + (long) FIRINGS_PER_FACT * facts);
  }

  /** Builds the rules, reads the facts and fires. The caller closes the result. */
  RuleRun fire(InputFiles files, Settings settings, Terminal terminal) {
    return fire(build(files, settings, terminal), files.facts(), terminal);
  }

  /** Reads the facts and fires. The caller closes the result. */
  RuleRun fire(BuiltRules rules, List<Path> factFiles, Terminal terminal) {
    terminal.step("Reading the facts");
    FactReader reader =
        new FactReader(rules.base(), rules.notation(), terminal.inputs(), terminal::say);
    factFiles.forEach(reader::read);
    globals.forEach(reader::setGlobal);
    List<FactReader.Fact> facts = reader.facts();
    rules.warningsGiven(facts).forEach(warning -> terminal.say(warning.toString()));
    terminal.step("Firing the rules on %,d facts".formatted(facts.size()));
    RuleRun run = fire(rules, facts, reader.globals(), Optional.empty(), terminal);
    run.settings().ifPresent(terminal::uses);
    run.warnings().forEach(warning -> terminal.say(warning.toString()));
    return run;
  }

  /** Builds the rules. */
  BuiltRules build(InputFiles files, Settings settings, Terminal terminal) {
    if (mostFirings(0) < 1) {
      throw new Misuse("--max-firings must be at least 1, but was " + maxFirings + ".");
    }
    terminal.step("Building the rules");
    ClassLoader classes = classPath.loader(terminal);
    List<RuleInput> inputs = files.rules().stream().map(terminal.inputs()::rules).toList();
    List<Translation> translations =
        Translator.translate(RuleSources.ofRuleBase(inputs), classes, settings);
    KieBase base = RuleBuild.kieBase(translations, classes, false, List.of());
    List<RuleWarning> unlessInserted = new ArrayList<>();
    for (Translation file : translations) {
      for (RuleWarning warning : file.warnings()) {
        if (warning.unlessInserted() == null) {
          terminal.say(warning.toString());
        } else {
          unlessInserted.add(warning);
        }
      }
    }
    return new BuiltRules(base, inputs, unlessInserted, notation());
  }

  /**
   * Fires a new session on these facts and globals. The caller closes the result.
   *
   * @param asOf the time of the conclusions unless {@code --at} gives one, if not that of the last
   *     event
   */
  RuleRun fire(
      BuiltRules rules,
      List<FactReader.Fact> facts,
      Map<String, @Nullable Object> values,
      Optional<Long> asOf,
      Terminal terminal) {
    RuleRun run =
        new RuleRun(rules, Timeline.of(rules, facts, statedTime(terminal).or(() -> asOf)));
    try {
      if (logsInsertions) {
        InsertionLog.attachTo(run.session());
      }
      run.fire(values, mostFirings(facts.size()));
      return run;
    } catch (RuntimeException e) {
      run.close();
      throw e;
    }
  }

  private Optional<Long> statedTime(Terminal terminal) {
    if (at == null) {
      return Optional.empty();
    }
    try {
      Value.Scalar text = new Value.Scalar(at, Value.Kind.CELL, new Value.Spot(0, 0, 0));
      Scalars scalars = new Scalars(notation(), '\t');
      scalars.survey("--at", text, Instant.class);
      if (scalars.read(
              "--at", text, Instant.class, doubt -> terminal.say("--at: warning: " + doubt))
          instanceof Instant time) {
        return Optional.of(time.toEpochMilli());
      }
      throw new Misuse("--at needs a time, such as 2025-03-14T10:30.");
    } catch (BadValue e) {
      throw new Misuse("--at: " + e.reason());
    }
  }
}
