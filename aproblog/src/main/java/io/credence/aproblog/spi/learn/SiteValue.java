package io.credence.aproblog.spi.learn;

import io.credence.aproblog.spi.ground.Origin;
import io.credence.beta.Label;

/**
 * A value of a label, or of one of its groups.
 *
 * @param label where the label is written, and its name
 * @param name that name, followed by a group's keys
 */
public record SiteValue(Origin label, String name, Label value) {
  /** Whether it is that of a group. */
  public boolean isOfGroup() {
    return !name.equals(label.name());
  }
}
