package io.credence.drools.spi.session;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Learned;
import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.Validation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.learn.Backtest;
import io.credence.aproblog.spi.learn.CaseCollector;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.aproblog.spi.learn.History;
import io.credence.aproblog.spi.learn.LabelLearner;
import io.credence.aproblog.spi.learn.ModelText;
import io.credence.drools.internal.agenda.Scheduler;
import io.credence.drools.internal.program.GivenLabels;
import io.credence.drools.spi.source.RuleInput;
import io.credence.drools.spi.source.Source;
import java.io.File;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;

/**
 * The cases for one rule file, each read from a session that has fired on its facts.
 *
 * @param <C> what takes them in
 */
public final class RuleHistory<C extends CaseCollector> {
  private static final int MOST_NAMES_KEPT = 1000;

  private final RuleInput model;
  private final Function<Settings, C> start;

  /** Some names of atoms and of their types, to offer for a misspelt one. */
  private final Set<String> names = new TreeSet<>();

  /** The rule files that the sessions' labels came from, as the build named them. */
  private final Set<String> files = new HashSet<>();

  private @Nullable Source source;
  private List<GivenLabels.Text> given = List.of();
  private @Nullable C collector;

  private RuleHistory(RuleInput model, Function<Settings, C> start) {
    this.model = model;
    this.start = start;
  }

  /**
   * No cases yet, to learn from.
   *
   * @throws InputException if the file is not a readable {@code .udrl} file
   */
  public static RuleHistory<History> toLearn(RuleInput model) {
    RuleHistory<History> history = new RuleHistory<>(model, History::new);
    history.source();
    return history;
  }

  /** No cases yet, to predict a type in. The file is read only for cross-validation. */
  public static RuleHistory<Backtest> toValidate(RuleInput model, String predicted) {
    return new RuleHistory<>(model, settings -> new Backtest(settings, predicted));
  }

  /** The rule file with what the cases so far teach. See {@link LabelLearner#of} for fading. */
  public static Learned learn(RuleHistory<History> cases, double fade, DoubleConsumer progress) {
    return LabelLearner.of(cases.collector(), fade, cases.text(), cases.warnings(), progress);
  }

  /** The scores on the cases so far. See {@link Backtest#validate}. */
  public static Validation validate(
      RuleHistory<Backtest> cases, int folds, DoubleConsumer progress) {
    return cases
        .collector()
        .validate(folds, cases.text(), cases.place(), cases.warnings(), progress);
  }

  /**
   * Adds cases that have the same ordinary facts, with or without the session's own evidence.
   *
   * @param cases each case's cells, by its number
   */
  public void add(
      KieSession session,
      Map<Integer, Map<String, Cell>> cases,
      boolean withEvidence,
      DoubleConsumer progress) {
    SessionProgram live = SessionProgram.of(session);
    List<Problem> stray = List.copyOf(live.labelProblems());
    if (!stray.isEmpty()) {
      throw new InputException(stray.get(0).place(), stray.get(0).reason());
    }
    SessionAtoms atoms = new SessionAtoms(live);
    for (Rule rule : live.program().rules()) {
      Unknown unknown = rule.unknown();
      files.add((unknown == null ? rule.origin() : unknown.origin()).place().file());
    }
    if (names.size() < MOST_NAMES_KEPT) {
      for (String name : atoms.names().stream().limit(MOST_NAMES_KEPT).toList()) {
        names.add(name);
        names.add(name.substring(0, name.indexOf('(')));
      }
    }
    if (collector == null) {
      collector = start.apply(live.settings());
      given = Scheduler.of(session).orElseThrow().inference().labels.texts();
    }
    collector.add(
        cases,
        new SessionColumns(live, atoms),
        withEvidence ? live.program().observations() : List.of(),
        progress);
  }

  private C collector() {
    return collector != null ? collector : start.apply(Settings.defaults());
  }

  private Place place() {
    return Place.of(model.toString());
  }

  private List<String> warnings() {
    return collector().checkNames(place(), names);
  }

  private Source source() {
    if (!model.toString().toLowerCase(Locale.ROOT).endsWith(".udrl")) {
      throw new InputException(
          place(),
          "learning rewrites the labels of a .udrl file, and this is none. Name one as the model.");
    } else if (source == null) {
      source = new Source(model.toString(), model.text());
    }
    return source;
  }

  private ModelText text() {
    return new RuleText(this::source, this::nameInBuild, given);
  }

  /** A build may have named the file by another path to it, or from within the project. */
  private String nameInBuild(String name) {
    if (files.contains(name)) {
      return name;
    }
    Path own = Path.of(name).toAbsolutePath().normalize();
    String path = own.toString().replace(File.separatorChar, '/');
    return files.stream()
        .filter(file -> path.endsWith("/" + file) || own.toFile().equals(absolute(file)))
        .max((one, other) -> one.length() - other.length())
        .orElse(name);
  }

  private static File absolute(String file) {
    return new File(new File(file).getAbsoluteFile().toURI().normalize());
  }
}
