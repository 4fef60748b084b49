package acme.loans;

import io.credence.drools.UncertainFact;

/** The applicant will not pay the loan back. */
public final class Defaults extends UncertainFact {
  private final Applicant applicant;

  public Defaults(Applicant applicant) {
    this.applicant = applicant;
  }

  public Applicant getApplicant() {
    return applicant;
  }
}
