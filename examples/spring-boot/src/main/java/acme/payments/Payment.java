package acme.payments;

import java.io.Serializable;

/** An ordinary fact. */
public record Payment(double amount, boolean abroad) implements Serializable {}
