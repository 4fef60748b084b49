package io.credence.drools.shop;

/** A mutable ordinary fact with one number. Equality is identity. */
public class Mark {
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
