package io.credence.drools.shop;

import io.credence.drools.BaseRate;
import io.credence.drools.UncertainFact;

/** An uncertain fact about a domain object, with a base rate. */
@BaseRate(0.1)
public class Risky extends UncertainFact {
  private final Customer customer;

  public Risky(Customer customer) {
    this.customer = customer;
  }

  public Customer getCustomer() {
    return customer;
  }
}
