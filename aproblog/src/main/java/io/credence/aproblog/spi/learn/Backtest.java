package io.credence.aproblog.spi.learn;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.Validation;
import io.credence.aproblog.Validation.Prediction;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.learn.CasePattern;
import io.credence.aproblog.internal.engine.learn.Parameter;
import io.credence.aproblog.internal.engine.validate.Contrast;
import io.credence.aproblog.internal.engine.validate.IntervalCheck;
import io.credence.aproblog.internal.engine.validate.Recalibration;
import io.credence.aproblog.internal.engine.validate.RuleAudit;
import io.credence.aproblog.internal.engine.validate.ScoredOutcome;
import io.credence.aproblog.internal.engine.validate.Scoring;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.ProgramCopy;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.learn.CaseReader.Statement;
import io.credence.aproblog.spi.learn.HiddenCase.Target;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.beta.Interval;
import io.credence.beta.Label;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Hides the outcomes of past cases, predicts them from the rest, and scores the predictions. */
public final class Backtest extends CaseCollector {
  /** Cases that are evaluated together share their circuits and draws. */
  private static final int CASES_AT_ONCE = 2000;

  private static final int MOST_NAMES_LISTED = 12;
  private static final double LEVEL = 0.9;

  private final Settings settings;
  private final String predicted;
  private final List<HiddenCase> cases = new ArrayList<>();

  /** For each case, how many copies of earlier ones there are. */
  private final Map<Integer, Integer> firstCopies = new TreeMap<>();

  /** The types that were evidence, to offer for a misspelt one. */
  private final Set<String> otherTypes = new TreeSet<>();

  /** How many cases have no circuits, and can only be approximated. */
  private int uncompiled;

  /** How many cases have been scored, counting equal ones once in each fold. */
  private int owners;

  /** No cases yet. {@code predicted} is the name of a type, or of one atom. */
  public Backtest(Settings settings, String predicted) {
    super(settings);
    this.settings = settings;
    this.predicted = predicted.strip();
  }

  @Override
  Optional<String> take(
      List<Integer> numbers, Map<String, List<Statement>> columns, Collection<Observation> shared) {
    ProgramCopy copy = ProgramCopy.detached();
    List<List<Statement>> outcomes = new ArrayList<>();
    List<List<Statement>> given = new ArrayList<>();
    columns.forEach(
        (column, said) ->
            (isPredicted(column) || isPredicted(said.get(0).name()) ? outcomes : given)
                .add(said.stream().map(each -> copied(each, copy)).toList()));
    Map<Atom, Boolean> hidden = new HashMap<>();
    outcomes.stream()
        .flatMap(List::stream)
        .flatMap(Statement::observation)
        .forEach(each -> hidden.put(each.atom(), each.value()));
    List<Observation> evidence = new ArrayList<>();
    for (Observation seen : shared.stream().map(copy::of).toList()) {
      Atom atom = seen.atom();
      if (!hidden.containsKey(atom) && (atom.isAuxiliary() || !isPredicted(atom.toString()))) {
        evidence.add(seen);
        continue;
      }
      Boolean earlier = hidden.put(atom, seen.value());
      if (earlier == null) {
        outcomes.add(List.of(new Statement(atom.toString(), "", atom, seen.value())));
      } else if (earlier != seen.value()) {
        return Optional.of("it says that " + atom + " is both true and false.");
      }
    }
    Optional<String> unfounded = observe(given, evidence);
    if (unfounded.isPresent()) {
      return unfounded;
    }

    evidence.stream()
        .filter(seen -> !seen.atom().isAuxiliary())
        .forEach(seen -> otherTypes.add(typeOf(seen.atom().toString())));
    return keep(numbers, evidence, outcomes);
  }

  private Optional<String> keep(
      List<Integer> numbers, List<Observation> evidence, List<List<Statement>> outcomes) {
    try {
      if (compiler.patterns(evidence).isEmpty()) {
        return Optional.of(compiler.conflict(evidence));
      }
      cases.add(HiddenCase.of(numbers, evidence, outcomes, compiler));
    } catch (InputException refusal) {
      if (!settings.approximate()) {
        throw refusal;
      }
      // If the cause is not the budget, predicting meets it again.
      cases.add(HiddenCase.uncompiled(numbers, evidence, outcomes));
      uncompiled += numbers.size();
    }
    return Optional.empty();
  }

  private static Statement copied(Statement said, ProgramCopy copy) {
    Atom atom = said.atom();
    return atom == null
        ? said
        : new Statement(said.name(), said.head(), copy.of(atom), said.value());
  }

  private boolean isPredicted(String name) {
    return typeOf(name).equalsIgnoreCase(predicted)
        || (predicted.contains("(") && unspaced(name).equals(unspaced(predicted)));
  }

  private static String unspaced(String name) {
    return name.replaceAll("[\\s\"']", "");
  }

  private static String typeOf(String name) {
    return name.split("\\(", -1)[0].replace("'", "").strip();
  }

  /** An origin that is equal in the programs of all the cases. */
  static Origin plain(Origin origin) {
    return Origin.of(origin.name(), origin.place());
  }

  /**
   * Scores the cases so far. Case i is in fold i mod {@code folds}, and with several folds each is
   * predicted by the labels that the others teach.
   *
   * @param text the labels that learning may change; read only if there are several folds
   * @throws IllegalArgumentException if no case has an outcome, or there are too many folds
   */
  public Validation validate(
      int folds, ModelText text, Place model, List<String> warnings, DoubleConsumer progress) {
    numberCopies();
    requireOutcomes(folds);
    Scoring scoring = new Scoring();
    RuleAudit audit = new RuleAudit();
    List<Prediction> predictions = new ArrayList<>();
    for (int fold = 0; fold < folds; fold++) {
      int own = fold;
      IntUnaryOperator held = number -> copiesIn(number, own, folds);
      Function<Parameter, Label> labels = folds == 1 ? Parameter::prior : learnWithout(held, text);
      List<HiddenCase> tested = cases.stream().filter(each -> sum(each, held) > 0).toList();
      for (int from = 0; from < tested.size(); from += CASES_AT_ONCE) {
        List<HiddenCase> some = tested.subList(from, Math.min(tested.size(), from + CASES_AT_ONCE));
        score(some, held, labels, scoring, audit, predictions);
        progress.accept((fold + (double) (from + some.size()) / tested.size()) / folds);
      }
    }
    predictions.sort(Comparator.comparingInt(Prediction::index));
    List<String> all = new ArrayList<>(warnings);
    if (uncompiled > 0) {
      all.add(
          ("%s: warning: %s of the cases were too entangled to compile. They are scored, but no rule"
                  + " is checked against them, and no fold learns from them.")
              .formatted(model, uncompiled));
    }
    if (scoring.ruledOut() > 0) {
      all.add(
          ("%s: warning: the model gave no chance at all to %s of the outcomes, and each adds 36"
                  + " to the sum of the log loss. Add a rule that allows them.")
              .formatted(model, scoring.ruledOut()));
    }
    return new Validation(
        scoring.model(),
        scoring.baseRate(),
        scoring.reliability(),
        audit.checks(),
        predictions,
        impossible(),
        all,
        Recalibration.of(scoring.byHead()),
        IntervalCheck.of(scoring.byHead(), audit.variances()));
  }

  /** A case that counts several times is so many cases in a row, which go to different folds. */
  private void numberCopies() {
    cases.forEach(each -> each.numbers().forEach(number -> firstCopies.put(number, 0)));
    int extra = 0;
    for (Map.Entry<Integer, Integer> each : firstCopies.entrySet()) {
      each.setValue(each.getKey() + extra);
      extra += (int) weightOf(each.getKey()) - 1;
    }
  }

  private int copiesIn(int number, int fold, int folds) {
    int copies = (int) weightOf(number);
    int first = Math.floorMod(fold - firstCopies.getOrDefault(number, 0), folds);
    return first < copies ? (copies - 1 - first) / folds + 1 : 0;
  }

  private static int sum(HiddenCase each, IntUnaryOperator copies) {
    return each.numbers().stream().mapToInt(copies::applyAsInt).sum();
  }

  private void requireOutcomes(int folds) {
    int count =
        cases.stream()
            .filter(each -> !each.questions().isEmpty())
            .mapToInt(each -> sum(each, number -> (int) weightOf(number)))
            .sum();
    if (count == 0 && cases.isEmpty() && !impossible().isEmpty()) {
      throw new IllegalArgumentException(
          "every case is impossible. In the first, " + impossible().get(0).reason());
    } else if (count == 0) {
      String known = otherTypes.stream().limit(MOST_NAMES_LISTED).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          "no case says whether %s held. Give it a column or an evidence rule%s."
              .formatted(predicted, known.isEmpty() ? "" : ", or predict one of: " + known));
    } else if (folds < 1 || folds > count) {
      throw new IllegalArgumentException(
          "there cannot be %s folds of %s cases with outcomes. Ask for 1 to %s."
              .formatted(folds, count, count));
    }
  }

  private Function<Parameter, Label> learnWithout(IntUnaryOperator held, ModelText text) {
    Map<CasePattern, Double> patterns = new LinkedHashMap<>();
    for (HiddenCase each : cases) {
      double times = sum(each, number -> (int) weightOf(number) - held.applyAsInt(number));
      if (times > 0) {
        each.patterns().forEach(pattern -> patterns.merge(pattern, times, Double::sum));
      }
    }
    LabelFitter fitter = new LabelFitter(text);
    fitter.fit(patterns, 1, share -> {});
    return fitter.choices();
  }

  private void score(
      List<HiddenCase> some,
      IntUnaryOperator held,
      Function<Parameter, Label> labels,
      Scoring scoring,
      RuleAudit audit,
      List<Prediction> predictions) {
    Map<Atom, Estimate> concluded = conclude(some, labels);
    IdentityHashMap<CasePattern, CasePattern> relabelled = new IdentityHashMap<>();
    UnaryOperator<CasePattern> relabel =
        old -> relabelled.computeIfAbsent(old, key -> key.withPriors(labels));
    for (HiddenCase each : some) {
      List<Integer> numbers =
          each.numbers().stream().filter(number -> held.applyAsInt(number) > 0).toList();
      int owner = owners++;
      for (List<Target> question : each.questions()) {
        List<ScoredOutcome> forecasts = new ArrayList<>();
        for (Target target : question) {
          Statement said = target.said();
          Estimate estimate = concluded.get(said.atom());
          // Rounding errors must not rank cases that the rules cannot tell apart.
          double p = estimate == null ? 0 : rounded(estimate.mean());
          Interval interval =
              estimate == null || estimate.variance() == 0
                  ? new Interval(LEVEL, p, p)
                  : estimate.interval(LEVEL);
          numbers.forEach(
              i -> predictions.add(new Prediction(i, said.name(), p, said.value(), interval)));
          Contrast odds = target.odds();
          ScoredOutcome forecast =
              new ScoredOutcome(
                  said.head(),
                  p,
                  estimate == null ? 0 : estimate.variance(),
                  said.value(),
                  sum(each, held),
                  owner,
                  odds == null ? null : odds.map(relabel));
          forecasts.add(forecast);
          audit.add(target.rules(), forecast);
        }
        scoring.add(forecasts);
      }
    }
  }

  /** What a session would conclude of each outcome, by the settings' method. */
  private Map<Atom, Estimate> conclude(List<HiddenCase> some, Function<Parameter, Label> labels) {
    List<Atom> atoms =
        some.stream()
            .flatMap(each -> each.questions().stream().flatMap(List::stream))
            .flatMap(target -> target.said().observation().map(Observation::atom))
            .toList();
    List<Observation> evidence = some.stream().flatMap(each -> each.evidence().stream()).toList();
    Decomposition compiled =
        Scenario.of(settings)
            .givenOnly(evidence)
            .compile(atoms)
            .relabelled(each -> labels.apply(Parameter.of(each)));
    List<Estimate> estimates = Marginals.of(compiled, settings).orThrow();
    Map<Atom, Estimate> concluded = new HashMap<>();
    for (int i = 0; i < atoms.size(); i++) {
      concluded.put(atoms.get(i), estimates.get(i));
    }
    return concluded;
  }

  /** To 13 digits of the probability. */
  private static double rounded(double probability) {
    return new BigDecimal(probability).round(new MathContext(13)).doubleValue();
  }
}
