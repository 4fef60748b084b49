package io.credence.aproblog;

import io.credence.aproblog.internal.collect.PagedMap;
import io.credence.aproblog.internal.prolog.database.CheckedProgram;
import io.credence.aproblog.internal.prolog.grounding.Grounding;
import io.credence.aproblog.internal.prolog.grounding.ProgramGrounder;
import io.credence.aproblog.internal.prolog.syntax.Parser;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.explain.Explanations;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.learn.Backtest;
import io.credence.aproblog.spi.query.Influences;
import io.credence.aproblog.spi.query.MostProbable;
import io.credence.aproblog.spi.text.SourceText;
import io.credence.beta.Label;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An aProbLog program: ProbLog, with labels that may be uncertain themselves. Immutable, and safe
 * for use by several threads.
 *
 * <pre>{@code
 * Program program = Program.parse("alarm.pl", "beta(3,9)::burglary. query(burglary).");
 * Estimate burglary = program.infer().estimate("burglary");
 * }</pre>
 *
 * <p>Faults of syntax and of constant labels are thrown by {@code parse}, and those of goals and
 * computed labels by {@code infer} and {@code compile}, all as {@link InputException}.
 */
public final class Program {
  /**
   * How many steps grounding may take, unless {@link #withGroundingLimit} says otherwise. A program
   * of more than 250,000 clauses gets 400 steps for each instead. A step is a moment of search, or
   * about four bytes of heap.
   */
  public static final long DEFAULT_GROUNDING_LIMIT = 100_000_000L;

  private static final long STEPS_PER_CLAUSE = 400;

  private final CheckedProgram model;
  private final long groundingLimit;

  private final ProgramChanges changes;

  private Program(CheckedProgram model, long groundingLimit, ProgramChanges changes) {
    this.changes = changes;
    this.model = model;
    this.groundingLimit = groundingLimit;
  }

  /**
   * Reads a program from a file.
   *
   * @throws InputException if the file cannot be read, or has a fault of syntax or a bad label
   */
  public static Program parse(Path file) {
    return parse(file.toString(), SourceText.read(file));
  }

  /**
   * Reads a program from text. Messages give {@code name} as its file.
   *
   * @throws InputException if the text has a fault of syntax or a bad label
   */
  public static Program parse(String name, String text) {
    Script script = Parser.parse(Objects.requireNonNull(name, "name"), text);
    long limit = Math.max(DEFAULT_GROUNDING_LIMIT, STEPS_PER_CLAUSE * script.size());
    return new Program(new CheckedProgram(script), limit, ProgramChanges.NONE);
  }

  /** This program with another limit, 1 or more, on the steps of grounding. */
  public Program withGroundingLimit(long steps) {
    if (steps < 1) {
      throw new IllegalArgumentException("the grounding limit must be 1 or more, but was " + steps);
    }
    return new Program(model, steps, changes);
  }

  /**
   * This program with further evidence on a ground atom. If nothing derives that atom, using the
   * result throws an IllegalArgumentException.
   */
  public Program given(String atom, boolean value) {
    return new Program(model, groundingLimit, changes.given(atom, value));
  }

  /**
   * This program with another value for a label, named as in {@link CompiledProgram#labels}. If
   * there is no such label, or it has other heads, using the result throws an
   * IllegalArgumentException.
   */
  public Program withLabel(String name, Label label) {
    return new Program(model, groundingLimit, changes.withLabel(name, label));
  }

  /**
   * This program after an action, which cuts an uncertain ground atom from its clauses and fixes
   * it. All evidence stays about the world before the action, with the same choices. If the atom is
   * certain, or nothing derives it, using the result throws an IllegalArgumentException.
   *
   * @throws IllegalArgumentException if the atom has been set to the other value
   */
  public Program set(String atom, boolean value) {
    return new Program(model, groundingLimit, changes.set(atom, value));
  }

  /**
   * Ranks the queries that are linked to a ground atom, the observed atoms, and all that these
   * depend on, by what seeing or setting each would do to it.
   *
   * @throws IllegalArgumentException if nothing derives the atom, or none has a predicate asked for
   * @throws InputException if a {@link Problem} leaves it without an answer
   */
  public Influence influence(String atom, Influence.Among among, Settings settings) {
    changes.requireNoActions("influence");
    Term term = ProgramChanges.atomOf(atom);
    return Influences.of(
        Scenario.of(settings),
        term.toString(),
        ProgramChanges.derived(ground(List.of(term)), 0, atom),
        among);
  }

  /** Answers the queries with the default settings. */
  public Results infer() {
    return infer(Settings.defaults());
  }

  /** Answers the queries. */
  public Results infer(Settings settings) {
    return infer(settings, new Listener(null));
  }

  /** Answers the queries. After grounding, it often tells {@code progress} the share done. */
  public Results infer(Settings settings, DoubleConsumer progress) {
    return infer(settings, new Listener(Objects.requireNonNull(progress, "progress")));
  }

  private Results infer(Settings settings, Listener listener) {
    Grounding grounding = ground(List.of());
    Engine engine = Engine.once(settings);
    engine.update(grounding.program(), listener);
    return new Results(
        grounding.queries(),
        Results.observedIn(grounding),
        i -> listener.estimates.get(new Asked(grounding.queried().get(i))),
        listener.problems,
        grounding.warnings(),
        engine.plans());
  }

  /** Grounds and compiles the program, to evaluate it many times. */
  public CompiledProgram compile(Settings settings) {
    return CompiledProgram.of(ground(List.of()), settings);
  }

  /** Grounds the program, to explain its queries or any other ground atoms that it derives. */
  public Explainer explainer(Settings settings) {
    Scenario scenario = Scenario.of(settings);
    ProgramSubjects subjects = new ProgramSubjects(this, scenario);
    return new Explanations(() -> subjects, () -> scenario);
  }

  /**
   * The most probable joint state of the queried atoms, the observed ones, and the uncertain atoms
   * that they depend on. Of the settings, only the budget matters.
   *
   * @throws InputException if the program has a {@link Problem}, or is too entangled
   */
  public JointState<String> mostProbable(Settings settings) {
    changes.requireNoActions("the most probable state");
    Grounding grounding = ground(List.of());
    List<Atom> atoms = new ArrayList<>(grounding.queried());
    grounding.program().observations().forEach(seen -> atoms.add(seen.atom()));
    return MostProbable.of(Scenario.of(settings), atoms, Place.of(script().source().name()))
        .map(Atom::toString);
  }

  /**
   * Learns the labels from past cases, taking the present ones as the prior. Each case says which
   * ground atoms were true and which false; the rest are unknown. The program's own evidence is not
   * used.
   *
   * @throws IllegalArgumentException if a case names an atom that the program cannot derive
   */
  public Learned learn(List<Map<String, Boolean>> cases) {
    return learn(cases, Settings.defaults(), share -> {});
  }

  /** Learns within the settings' budget, and often tells {@code progress} the share done. */
  public Learned learn(
      List<Map<String, Boolean>> cases, Settings settings, DoubleConsumer progress) {
    return learn(cases, 1, settings, progress);
  }

  /**
   * Learns where each count in the present labels weighs only {@code fade}, from 0 to 1. A case's
   * value is a {@code Boolean}, or names the head of a choice: {@code Map.of("colour", "red")} says
   * that {@code colour(red)} held, and no other colour.
   */
  public Learned learn(
      List<? extends Map<String, ?>> cases,
      double fade,
      Settings settings,
      DoubleConsumer progress) {
    return ProgramLearning.learn(this, cases, fade, settings, progress);
  }

  /**
   * Hides what the cases say of one predicate, predicts it from the rest, and scores that.
   *
   * @param cases as for {@link #learn(List, double, Settings, DoubleConsumer) learn}
   * @param predicted a predicate's name, or one atom
   * @param folds 1 scores the labels as they are. With more, case i is in fold i mod {@code folds},
   *     and is scored by the labels learned from the other folds.
   * @throws IllegalArgumentException if no case has an outcome, or as {@code learn} does
   */
  public Validation validate(
      List<? extends Map<String, ?>> cases,
      String predicted,
      int folds,
      Settings settings,
      DoubleConsumer progress) {
    return ProgramLearning.validate(
        this, cases, new Backtest(settings, predicted), folds, progress);
  }

  /** The clauses, with the text that they came from. */
  Script script() {
    return model.script();
  }

  /** Grounds the program, and these ground atoms besides. */
  Grounding ground(List<Term> extra) {
    return changes.ground(extra, all -> ProgramGrounder.ground(model, all, groundingLimit, false));
  }

  /** Grounds in the same way, and keeps the certain goals on which each rule relied. */
  Grounding groundToExplain(List<Term> extra) {
    return changes.ground(extra, all -> ProgramGrounder.ground(model, all, groundingLimit, true));
  }

  /** An atom that hashes as its term does, so that neighbouring queries stay near in memory. */
  private record Asked(Atom atom) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Asked that && atom == that.atom;
    }

    @Override
    public int hashCode() {
      return atom.key().hashCode();
    }
  }

  private static final class Listener implements Engine.Listener {
    private final PagedMap<Asked, Estimate> estimates = new PagedMap<>();
    private final List<Problem> problems = new ArrayList<>();
    private final @Nullable DoubleConsumer progress;

    Listener(@Nullable DoubleConsumer progress) {
      this.progress = progress;
    }

    @Override
    public void concluded(Atom atom, Estimate estimate) {
      estimates.put(new Asked(atom), estimate);
    }

    @Override
    public void raised(Problem problem) {
      problems.add(problem);
    }

    @Override
    public void progress(double share) {
      if (progress != null) {
        progress.accept(share);
      }
    }
  }
}
