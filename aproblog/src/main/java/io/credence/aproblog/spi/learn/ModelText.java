package io.credence.aproblog.spi.learn;

import java.util.List;

/** A model's text, as learning needs to know it. */
public interface ModelText {
  String text();

  /** Its labels, in the order of the text. */
  List<LabelSite> sites();

  /** Whether a label of plain numbers can have several unknowns, one for each group. */
  boolean hasGroups();

  /** The values that its groups have, and all that are correlated. */
  List<SiteValue> given();

  /**
   * The edited text, with its closing part brought up to date for these new values. That part holds
   * what a label in its place cannot: correlations, and the values of groups.
   */
  String withFindings(String edited, List<SiteValue> values);
}
