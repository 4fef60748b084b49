package io.credence.aproblog.spi.replay;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.explain.Explanations;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.ProgramCopy;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.inference.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Writes the record of one conclusion, with as little of the program as gives its numbers.
 *
 * <p>The probability depends only on what leads to the conclusion or to the evidence linked to it.
 * But other rules can decide where its case ends, and which draws a label gets. So each part is
 * replayed before it is taken: that slice, then the slice with enough readers to keep a shared
 * cause shared, and then the whole region.
 */
public final class Recorder {
  /** A region with more rules is left out, if all that it changes is the draws. */
  private static final int LARGEST_REGION = 2_000;

  private record Part(Members program, RecordedNumbers numbers) {}

  private final Atom asked;
  private final Settings settings;
  private final List<Atom> region = new ArrayList<>();
  private int rules;

  private Recorder(Atom asked, Settings settings) {
    this.asked = asked;
    this.settings = settings;
    Regions.around(
        List.of(asked),
        (found, visited) -> {
          region.addAll(found.atoms());
          rules += found.rules().size();
        });
  }

  /** The record, as JSON. A problem that leaves the subject without an answer is thrown. */
  public static String of(Subject subject, Scenario scenario) {
    Explanation explanation = Explanations.of(subject, scenario);
    RecordedNumbers concluded = RecordedNumbers.of(explanation.estimate());
    Members settings = write(scenario.settings());
    Recorder recorder = new Recorder(subject.atom(), Replay.settingsIn(settings));
    Part part = recorder.smallestFor(concluded, scenario);
    return new Members()
        .with("record", Replay.FORMAT)
        .with("version", version())
        .with("settings", settings)
        .with("atom", subject.name())
        .with("estimate", concluded.members())
        .with("replay", part.numbers.equals(concluded) ? null : part.numbers.members())
        .with("otherDraws", concluded.equalsButForRounding(part.numbers) ? null : true)
        .with("explanation", write(explanation))
        .with("program", part.program)
        .toString();
  }

  private Part smallestFor(RecordedNumbers concluded, Scenario scenario) {
    ProgramCopy slice = ProgramCopy.with(UnaryOperator.identity());
    Atom own = slice.of(asked);
    for (Atom atom : region) {
      for (Observation seen : atom.observations()) {
        slice.program().add(slice.of(seen));
      }
    }
    Part part = replayed(RecordedProgram.of(slice.program(), own));
    if (!concluded.equalsButForRounding(part.numbers) && addReadersOfSharedCauses(slice)) {
      part = replayed(RecordedProgram.of(slice.program(), own));
    }
    boolean hopeless = rules > LARGEST_REGION || !concluded.exact();
    if (concluded.equalsButForRounding(part.numbers)
        || (hopeless && concluded.isWithinError(part.numbers, settings.samples()))) {
      return part;
    }
    Scenario.Copy whole = scenario.copy(List.of(asked));
    return replayed(RecordedProgram.of(whole.program(), whole.asked().get(0)));
  }

  /** False if the slice has no shared cause. */
  private boolean addReadersOfSharedCauses(ProgramCopy slice) {
    Set<Object> derived = new HashSet<>();
    slice
        .program()
        .rules()
        .forEach(rule -> Stream.of(rule.heads()).map(Atom::key).forEach(derived::add));
    List<Rule> added = new ArrayList<>();
    for (Atom atom : region) {
      if (atom.readerCount() > Cuts.MANY && derived.contains(atom.key())) {
        Map<String, List<Rule>> byRule = new HashMap<>();
        for (Rule reader : atom.readers()) {
          List<Rule> alike = byRule.computeIfAbsent(reader.origin().name(), n -> new ArrayList<>());
          if (alike.add(reader) && alike.size() == Cuts.MANY + 1) {
            added.addAll(alike);
          }
        }
      }
    }
    added.forEach(reader -> slice.of(reader.heads()[0]));
    return !added.isEmpty();
  }

  private Part replayed(Members program) {
    return new Part(program, RecordedNumbers.of(RecordedProgram.conclude(program, settings)));
  }

  private static String version() {
    return Objects.requireNonNullElse(
        Recorder.class.getPackage().getImplementationVersion(), "unknown");
  }

  /** A time limit changes no finished conclusion. */
  private static Members write(Settings settings) {
    return new Members()
        .with("method", settings.method().toString())
        .with("samples", settings.samples())
        .with("seed", Long.toString(settings.seed()))
        .with("budget", settings.budget())
        .with("approximate", settings.approximate());
  }

  private static Members write(Explanation explanation) {
    return new Members()
        .with("derivations", explanation.derivations().stream().map(Recorder::write).toList())
        .with(
            "evidenceEffects", explanation.evidenceEffects().stream().map(Recorder::write).toList())
        .with(
            "uncertaintyShares",
            explanation.uncertaintyShares().stream().map(Recorder::write).toList())
        .with("notes", explanation.notes());
  }

  private static Members write(Explanation.Derivation derivation) {
    return new Members()
        .with("probability", derivation.probability())
        .with("steps", derivation.steps().stream().map(Recorder::write).toList());
  }

  private static Members write(Explanation.Step step) {
    return new Members()
        .with("depth", step.depth())
        .with("atom", step.atom())
        .with("rule", step.rule())
        .with("facts", step.facts())
        .with("probability", step.probability());
  }

  private static Members write(Explanation.EvidenceEffect effect) {
    return new Members()
        .with("evidence", effect.evidence())
        .with("rule", effect.rule())
        .with("probabilityWithout", effect.probabilityWithout())
        .with("change", effect.change());
  }

  private static Members write(Explanation.UncertaintyShare share) {
    return new Members()
        .with("label", share.label())
        .with("share", share.share())
        .with("narrowing", share.narrowing());
  }
}
