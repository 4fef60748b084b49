package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Likelihood;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Quantity;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.spi.fact.GroupKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the consequence of a translated rule says about its match: the uncertain conditions, the
 * heads, and then the label. It takes effect when the consequence ends.
 */
public final class MatchDraft {

  /**
   * The rule that a user wrote. Its package tells it from a namesake in a file of the same name.
   */
  public record Site(String packageName, Origin origin) {}

  final Site site;
  public Conditions conditions = Conditions.EMPTY;
  List<UncertainFact> heads = List.of();

  /** For an evidence rule, the value of each head. */
  List<Boolean> observed = List.of();

  /** What selects the label's unknown among those of the rule. */
  List<Object> sources = List.of();

  /** The keys of {@code per}, as a name shows them; empty without any. */
  String group = "";

  /** The units for which odds apply, or the span of a rate. */
  double units = 1;

  private List<@Nullable Number> weights = List.of();

  /** The places that the heads of weight 0 had, before they were left out. */
  List<Integer> weightless = List.of();

  /** Whether the rule has a label, and all that remains is to compute it. */
  public boolean labelled;

  @Nullable Label label;

  /** Why a labelled rule has no label, if that is known. */
  public @Nullable String fault;

  /** Where the label is written: the rule, or the statement that names the label. */
  Site labelSite;

  /** The label's base rate, unless it is that of the head. */
  private @Nullable Double baseRate;

  /** Whether the rule makes its head false. */
  boolean prevents;

  /** The chances of unreliable evidence. */
  @Nullable Likelihood likelihood;

  /** For {@code one per}: the keys, and the head's weight or probability, or NaN for a bad one. */
  @Nullable List<@Nullable Object> keys;

  double amount = Double.NaN;
  LabelForm amountForm = LabelForm.WEIGHTS;

  /** Whether the match adds its {@link #amount} to the total for its {@link #keys}. */
  boolean sums;

  private final LastLabel last;
  private final BaseRates baseRates;

  public MatchDraft(Site site, LastLabel last, BaseRates baseRates) {
    this.baseRates = baseRates;
    this.last = last;
    this.site = site;
    labelSite = site;
  }

  /** The head's base rate is that of the fact, and says nothing of what prevents it. */
  public void prevent(UncertainFact head) {
    prevents = true;
    baseRate = Opinion.DEFAULT_BASE_RATE;
    derive(head);
  }

  /** Makes the head one of a choice among all the rule's matches with the same keys. */
  public void onePer() {
    keys = new ArrayList<>(1);
  }

  /** Makes the match one of a total. */
  public void total() {
    sums = true;
    keys = new ArrayList<>(0);
  }

  public void add(@Nullable Number value) {
    if (value != null && Double.isFinite(value.doubleValue())) {
      amount = value.doubleValue();
    } else {
      fault = "it is " + value;
    }
  }

  public void key(@Nullable Object key) {
    Objects.requireNonNull(keys).add(key);
  }

  /** Makes the label the one with this name, which other rules share. */
  public void named(String packageName, String name, String place, double ownBaseRate) {
    labelSite = new Site(packageName, Origin.of(name, GeneratedNames.decodePlace(place)));
    baseRate = ownBaseRate;
  }

  public void likelihood(@Nullable Number ifTrue, @Nullable Number ifFalse) {
    try {
      likelihood = new Likelihood(present(ifTrue).doubleValue(), present(ifFalse).doubleValue());
    } catch (IllegalArgumentException outOfRange) {
      fault = outOfRange.getMessage();
    }
  }

  /** Takes back the label, since something else that the match computes is bad. */
  void spoil(String reason) {
    labelled = true;
    likelihood = null;
    amount = Double.NaN;
    fault = reason;
  }

  public void derive(UncertainFact head) {
    heads = with(heads, head);
  }

  public void observe(UncertainFact head, boolean value) {
    observed = with(observed, value);
    derive(head);
  }

  /** Gives each such fact an unknown of its own. */
  public void per(@Nullable Object fact) {
    sources = with(sources, Unknowns.source(fact));
  }

  /** Gives each value of this key an unknown of its own. */
  public void group(@Nullable Object key) {
    group += (group.isEmpty() ? "" : ", ") + GroupKeys.text(key);
    if (!GroupKeys.isWhole(key)) {
      sources = with(sources, new Unknowns.Equal(Objects.requireNonNull(key)));
    }
  }

  public void units(@Nullable Number value) {
    if (value == null || !Double.isFinite(value.doubleValue())) {
      throw new IllegalArgumentException("the value after \"for\" is " + value);
    }
    units = value.doubleValue();
  }

  /** Whether the label is odds or a rate, from which a choice has yet to be made. */
  boolean isSign() {
    return label != null && Quantities.kindOf(label) != Quantity.Kind.SHARE;
  }

  public void opinion(@Nullable Opinion opinion) {
    label = Label.of(present(opinion));
  }

  /** The weight or the probability of the next head. */
  public void amount(LabelForm form, @Nullable Number value) {
    if (keys == null) {
      weights = weights.isEmpty() ? new ArrayList<>() : weights;
      weights.add(value);
      if (weights.size() == heads.size()) {
        label(form, weights.toArray(new Number[0]));
        if (label != null && label.outcomes() < heads.size()) {
          dropWeightless();
        }
      }
      return;
    }
    try {
      form.checkOne(present(value).doubleValue());
      amount = present(value).doubleValue();
      amountForm = form;
    } catch (IllegalArgumentException outOfRange) {
      fault = outOfRange.getMessage();
    }
  }

  private void dropWeightless() {
    weightless = new ArrayList<>();
    for (int i = heads.size() - 1; i >= 0; i--) {
      if (present(weights.get(i)).doubleValue() == 0) {
        weightless.add(i);
        heads.remove(i);
      }
    }
  }

  public void label(LabelForm form, @Nullable Number... arguments) {
    double[] values = new double[arguments.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = present(arguments[i]).doubleValue();
    }
    try {
      double rate = baseRate != null ? baseRate : baseRates.of(heads.get(0));
      if (form == LabelForm.RATE) {
        Formula.within(Quantity.rate(values[0], values[1]), units);
      }
      label = last.of(form, values, rate);
    } catch (IllegalArgumentException outOfRange) {
      fault = outOfRange.getMessage();
    }
  }

  /** There is a draft for each match, and most of its lists have one element or none. */
  private static <T> List<T> with(List<T> list, T element) {
    if (list.isEmpty()) {
      return List.of(element);
    }
    List<T> longer = list.size() == 1 ? new ArrayList<>(list) : list;
    longer.add(element);
    return longer;
  }

  private static <T> T present(@Nullable T value) {
    if (value == null) {
      throw new NullPointerException("one of its values is null");
    }
    return value;
  }
}
