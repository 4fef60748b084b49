package io.credence.drools.shop;

import io.credence.drools.UncertainFact;

/** An uncertain fact about one number, written in Java. */
public class Hot extends UncertainFact {
  private final int n;

  public Hot(int n) {
    this.n = n;
  }

  public int getN() {
    return n;
  }
}
