package io.credence.drools.shop;

import java.io.Serializable;

/** A mutable edge between two numbers. Equality is identity. */
public class Link implements Serializable {
  private static final long serialVersionUID = 1L;

  private int source;
  private int target;

  public Link(int source, int target) {
    this.source = source;
    this.target = target;
  }

  public int getSource() {
    return source;
  }

  public void setSource(int source) {
    this.source = source;
  }

  public int getTarget() {
    return target;
  }

  public void setTarget(int target) {
    this.target = target;
  }
}
