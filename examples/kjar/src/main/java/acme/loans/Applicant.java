package acme.loans;

/** Someone who asks for a loan. */
public record Applicant(String name, double debtRatio, int missedPayments) {}
