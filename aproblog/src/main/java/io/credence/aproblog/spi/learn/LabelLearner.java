package io.credence.aproblog.spi.learn;

import io.credence.aproblog.Learned;
import io.credence.aproblog.Place;
import io.credence.aproblog.internal.engine.learn.Parameter;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** Learns a model's labels from a history, writes them into its text, and says what it left. */
public final class LabelLearner {
  private LabelLearner() {}

  /**
   * What the history teaches about the model's labels.
   *
   * @param fade what a count in the present labels weighs against one of the history, from 0 to 1
   * @throws InputException if hidden values tie too many labels together
   */
  public static Learned of(
      History history,
      double fade,
      ModelText model,
      List<String> earlier,
      DoubleConsumer progress) {
    if (!(fade >= 0 && fade <= 1)) {
      throw new IllegalArgumentException("fade must lie between 0 and 1, but was " + fade);
    }
    List<LabelSite> sites = model.sites();
    LabelFitter fitter = new LabelFitter(model);
    fitter.fit(history.patterns(), fade, progress);
    Map<Place, List<SiteValue>> found = new HashMap<>();
    fitter.learned.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(Parameter.IN_TEXT_ORDER))
        .map(each -> new SiteValue(each.getKey().origin(), each.getKey().name(), each.getValue()))
        .forEach(
            each ->
                found.computeIfAbsent(each.label().place(), key -> new ArrayList<>()).add(each));

    List<Edit> edits = new ArrayList<>();
    List<SiteValue> values = new ArrayList<>();
    Map<String, Label> labels = new LinkedHashMap<>();
    Map<String, List<Place>> left = new LinkedHashMap<>();
    for (LabelSite site : sites) {
      List<SiteValue> own = found.getOrDefault(site.place(), List.of());
      if (own.isEmpty()) {
        left.computeIfAbsent(whyLeft(site, fitter), why -> new ArrayList<>()).add(site.place());
      }
      own.stream()
          .filter(each -> !(model.hasGroups() && each.isOfGroup()))
          .limit(1)
          .forEach(each -> edits.addAll(site.edits().apply(each.value())));
      for (SiteValue each : own) {
        values.add(each);
        String name = each.name();
        for (int copy = 2; labels.putIfAbsent(name, each.value()) != null; copy++) {
          name = each.name() + " #" + copy;
        }
      }
    }
    List<String> warnings = new ArrayList<>(earlier);
    warnings.addAll(fitter.warnings);
    left.forEach((why, places) -> warnings.addAll(warningsAt(places, why)));
    String text = model.withFindings(Edit.apply(model.text(), edits), values);
    return new Learned(text, labels, history.impossible(), warnings);
  }

  private static List<String> warningsAt(List<Place> places, String why) {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < Math.min(LabelFitter.MOST_LISTED, places.size()); i++) {
      int more = i == LabelFitter.MOST_LISTED - 1 ? places.size() - LabelFitter.MOST_LISTED : 0;
      String others = more > 0 ? " The same goes for " + more + " more below it." : "";
      warnings.add(places.get(i) + ": warning: " + why + others);
    }
    return warnings;
  }

  private static String whyLeft(LabelSite site, LabelFitter fitter) {
    if (site.kind() == LabelSite.Kind.COMPUTED) {
      return "this label reads variables, so it is left as it is.";
    } else if (site.kind() == LabelSite.Kind.FIXED_ODDS) {
      return "these odds are fixed, so they are left as they are. To learn them, write"
          + " odds( unknown ) or a range.";
    } else if (site.kind() == LabelSite.Kind.FIXED || fitter.seenFixed.contains(site.place())) {
      return "this label is a fixed probability, so it is left as it is. To learn it, write a"
          + " prior such as beta(1,1).";
    }
    return "the cases say nothing about this label, so it is left as it is.";
  }
}
