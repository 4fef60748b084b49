package io.credence.aproblog.spi.learn;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.internal.engine.learn.CasePattern;
import io.credence.aproblog.internal.engine.learn.JointFit;
import io.credence.aproblog.internal.engine.learn.LaplaceFit;
import io.credence.aproblog.internal.engine.learn.ObservedInformation;
import io.credence.aproblog.internal.engine.learn.Parameter;
import io.credence.aproblog.internal.engine.learn.ParameterGroups;
import io.credence.aproblog.internal.engine.learn.Posterior;
import io.credence.aproblog.internal.engine.learn.Roles;
import io.credence.aproblog.internal.engine.learn.TiedLabels;
import io.credence.aproblog.internal.engine.learn.Underlying;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the new values of a model's labels, each set of tied ones in the way that suits it. */
final class LabelFitter implements Roles {
  static final int MOST_LISTED = 8;

  private static final int MOST_UNWRITTEN = 500;

  /** The values that changed. */
  final Map<Parameter, Label> learned = new LinkedHashMap<>();

  final List<String> warnings = new ArrayList<>();
  final Set<Place> seenFixed = new HashSet<>();

  private final Map<Place, LabelSite> sites = new HashMap<>();
  private final List<SiteValue> given;
  private final boolean hasGroups;
  private final Underlying underlying = new Underlying();

  /** The labels whose groups have values already, or that were learned: their priors stand. */
  private final Set<Place> pooledBefore = new HashSet<>();

  LabelFitter(ModelText model) {
    model.sites().forEach(site -> sites.put(site.place(), site));
    given = model.given();
    hasGroups = model.hasGroups();
    given.forEach(each -> pooledBefore.add(each.label().place()));
  }

  /** {@code fade} is what a count in the present labels weighs against one of the patterns. */
  void fit(Map<CasePattern, Double> written, double fade, DoubleConsumer progress) {
    Map<CasePattern, Double> patterns = written;
    if (fade < 1) {
      Function<Parameter, Label> faded = underlying.choices(each -> faded(each, fade));
      patterns = new LinkedHashMap<>();
      for (Map.Entry<CasePattern, Double> each : written.entrySet()) {
        patterns.merge(each.getKey().withPriors(faded), each.getValue(), Double::sum);
      }
    }
    List<TiedLabels> groups = groups(patterns, fade);
    for (int i = 0; i < groups.size(); i++) {
      int done = i;
      fit(groups.get(i), share -> progress.accept((done + share) / groups.size()));
    }
    progress.accept(1);
  }

  /** The label of each choice under the new values. A group that was not seen has its label's. */
  Function<Parameter, Label> choices() {
    Map<List<Object>, Label> values = new HashMap<>();
    learned.forEach((parameter, value) -> values.put(keyOf(parameter), value));
    Set<List<Object>> own =
        given.stream()
            .map(each -> List.<Object>of(each.label().place(), each.name()))
            .collect(Collectors.toSet());
    return underlying.choices(
        each -> {
          Label value = values.get(keyOf(each));
          if (value == null && isGroup(each) && !own.contains(keyOf(each))) {
            value = values.get(List.of(each.place(), each.label()));
          }
          return value == null ? each.prior() : each.own(value);
        });
  }

  private static List<Object> keyOf(Parameter parameter) {
    return List.of(parameter.place(), parameter.name());
  }

  /** Shrinks what a label holds beyond one that has seen nothing. */
  private Label faded(Parameter parameter, double fade) {
    Label old = parameter.prior();
    if (fade == 1 || parameter.isFixed() || !isWritable(parameter)) {
      return old;
    }
    Label value =
        Quantities.kindOf(old) == Quantity.Kind.SHARE
            ? fadedShapes(old, fade)
            : Quantities.label(faded(Quantities.of(old).get(0), fade), old.baseRate(0));
    List<Loadings> rows = Quantities.loadingsOf(old);
    return parameter.own(fade == 0 || rows.isEmpty() ? value : Quantities.correlated(value, rows));
  }

  private static Quantity faded(Quantity old, double fade) {
    if (old.kind() == Quantity.Kind.RATE) {
      // Jeffreys' prior has no exposure, and a trace of one keeps it a distribution.
      double kept = Math.max(fade, 1e-9);
      return Quantity.rate(
          Math.min(old.first() - 0.5, kept * (old.first() - 0.5)), kept * old.second());
    }
    return fade == 0 || old.isBlank()
        ? Quantity.unknownRatio()
        : Quantity.of(old.kind(), old.first(), old.second() / Math.sqrt(fade));
  }

  private static Label fadedShapes(Label old, double fade) {
    double[] shapes = new double[Math.max(2, old.outcomes())];
    for (int i = 0; i < shapes.length; i++) {
      double blank = old.outcomes() == 1 ? Opinion.DEFAULT_PRIOR_WEIGHT * old.baseRate(i) : 1;
      double kept = blank > 0 ? Math.min(blank, old.alpha(i)) : Math.min(1, old.alpha(i));
      shapes[i] = kept + fade * (old.alpha(i) - kept);
    }
    return old.outcomes() == 1
        ? Label.of(Beta.of(shapes[0], shapes[1]), old.baseRate(0))
        : Label.of(Dirichlet.of(shapes));
  }

  /** Labels that cannot be written are still unknowns: to hold them would overstate the others. */
  private List<TiedLabels> groups(Map<CasePattern, Double> patterns, double fade) {
    Set<Parameter> unwritten = new LinkedHashSet<>();
    Map<List<Object>, Parameter> seen = new HashMap<>();
    for (CasePattern pattern : patterns.keySet()) {
      for (Parameter parameter : underlying.of(pattern)) {
        if (parameter.isFixed()) {
          seenFixed.add(parameter.place());
        } else if (!isWritable(parameter)) {
          unwritten.add(parameter);
        } else if (!seen.computeIfAbsent(keyOf(parameter), key -> parameter).equals(parameter)) {
          throw new InputException(
              parameter.place(),
              "this label has different values in different cases, so learning has no one prior."
                  + " Give every case the same LabelValue facts.");
        }
      }
    }
    List<Parameter> outside =
        unwritten.stream().filter(each -> !sites.containsKey(each.place())).toList();
    if (!outside.isEmpty()) {
      warn(outside, "the model does not hold the label of %s, so learning cannot change it.");
    }
    boolean held = unwritten.size() > MOST_UNWRITTEN;
    if (held) {
      warn(
          List.copyOf(unwritten),
          "too many labels cannot be learned (%s), so they are taken at their means. Where"
              + " values are hidden, the other labels may come out too strong.");
    }
    List<Parameter> unseen =
        given.stream()
            .map(
                each ->
                    new Parameter(
                        each.label().place(), each.label().name(), each.name(), each.value()))
            .filter(each -> !each.isFixed() && isWritable(each) && !seen.containsKey(keyOf(each)))
            .map(each -> each.withPrior(faded(each, fade)))
            .toList();
    return ParameterGroups.of(
        patterns,
        pattern ->
            underlying.of(pattern).stream()
                .filter(each -> !each.isFixed() && (!held || isWritable(each)))
                .toList(),
        unseen,
        this);
  }

  private boolean isWritable(Parameter parameter) {
    LabelSite site = sites.get(parameter.place());
    // A fact may have given a fixed label an uncertain value, which can be written in its place.
    return site != null
        && site.kind() != LabelSite.Kind.COMPUTED
        && (site.kind() != LabelSite.Kind.FIXED || parameter.prior().outcomes() == 1);
  }

  private boolean isGroup(Parameter parameter) {
    return hasGroups && isWritable(parameter) && isOneOfMany(parameter);
  }

  @Override
  public boolean isOneOfMany(Parameter parameter) {
    return !parameter.name().equals(parameter.label());
  }

  @Override
  public @Nullable Parameter poolOf(Parameter parameter) {
    return isGroup(parameter) && !pooledBefore.contains(parameter.place())
        ? new Parameter(
            parameter.place(),
            parameter.label(),
            parameter.label(),
            Quantities.owned(parameter.prior(), Quantity.Owner.NOBODY))
        : null;
  }

  private void fit(TiedLabels group, DoubleConsumer progress) {
    List<Parameter> all = group.parameters();
    if (all.stream().noneMatch(this::isWritable)) {
      return;
    } else if (all.stream()
        .allMatch(each -> each.prior().formula() == null && poolOf(each) == null)) {
      fitShares(group, progress);
      return;
    }
    JointFit fit = new JointFit(group, this, progress);
    keep(fit.labels, all, fit.isSettled(), !fit.lostCorrelations());
  }

  /** Independent Betas and Dirichlets need no matrix to be climbed, so they may be far more. */
  private void fitShares(TiedLabels group, DoubleConsumer progress) {
    Posterior posterior = new Posterior(group);
    if (!ObservedInformation.isWithinReach(posterior)) {
      throw new InputException(
          group.parameters().get(0).place(),
          String.format(
              Locale.ROOT,
              "hidden values tie %,d unknown probabilities together, in too many ways for more than"
                  + " %,d. Fill in more values, or learn a part of the model at a time.",
              posterior.size(),
              ObservedInformation.MOST_ROWS));
    }
    LaplaceFit fit = new LaplaceFit(posterior, progress);
    boolean correlated = fit.correlate(group, this);
    if (fit.confounded.size() == 1) {
      warn(
          fit.confounded,
          "the cases cannot tell apart values of the label of %s, so it stays wide.");
    } else if (!fit.confounded.isEmpty()) {
      warn(
          fit.confounded,
          "the cases cannot tell apart the labels of %s, so each stays wide. Add cases or columns"
              + " that show one without the others.");
    }
    if (!fit.mirrored.isEmpty()) {
      warn(
          fit.mirrored,
          "the cases fit as well with a hidden fact's true and false swapped, so the labels of %s"
              + " are one of two readings. What the cases show is not affected. To say which is"
              + " meant, start from labels that lean that way, or fill in the fact for some cases.");
    }
    keep(fit.labels, group.parameters(), fit.isSettled(), correlated || fit.confounded.isEmpty());
  }

  private void keep(
      Map<Parameter, Label> values, List<Parameter> all, boolean settled, boolean correlated) {
    values.forEach(
        (parameter, label) -> {
          if (isWritable(parameter) && !label.equals(parameter.prior())) {
            learned.put(parameter, label);
          }
        });
    if (!settled) {
      warn(all, "the labels of %s had not settled when learning stopped.");
    }
    if (!correlated) {
      warn(
          all,
          "the labels of %s are too many for their correlations to be written, so conclusions"
              + " that combine them may come out too unsure. Learn a part of the model at a time.");
    }
  }

  private void warn(List<Parameter> parameters, String format) {
    List<Parameter> sorted = parameters.stream().sorted(Parameter.IN_TEXT_ORDER).toList();
    String names =
        sorted.stream()
            .limit(MOST_LISTED)
            .map(each -> '"' + each.name() + '"')
            .collect(Collectors.joining(", "));
    String more =
        sorted.size() > MOST_LISTED ? " and " + (sorted.size() - MOST_LISTED) + " more" : "";
    warnings.add(sorted.get(0).place() + ": warning: " + format.formatted(names + more));
  }
}
