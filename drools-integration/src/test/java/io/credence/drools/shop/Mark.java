package io.credence.drools.shop;

import java.io.Serializable;

/** A mutable ordinary fact with one number. Equality is identity. */
public class Mark implements Serializable {
  private static final long serialVersionUID = 1L;

  private int n;

  public Mark(int n) {
    this.n = n;
  }

  public int getN() {
    return n;
  }

  public void setN(int n) {
    this.n = n;
  }
}
