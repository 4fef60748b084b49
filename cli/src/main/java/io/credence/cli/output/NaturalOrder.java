package io.credence.cli.output;

/** Orders text with its runs of digits as numbers: {@code Fraud(2)} before {@code Fraud(10)}. */
public final class NaturalOrder {
  private NaturalOrder() {}

  /** Negative, zero or positive, as for a comparator. Only equal texts give zero. */
  public static int compare(String a, String b) {
    int i = 0;
    while (i < a.length() && i < b.length() && a.charAt(i) == b.charAt(i)) {
      i++;
    }
    int digitsA = digitsFrom(a, i);
    int digitsB = digitsFrom(b, i);
    boolean inNumber = (digitsA > 0 && digitsB > 0) || (i > 0 && isDigit(a.charAt(i - 1)));
    return inNumber && digitsA != digitsB ? Integer.compare(digitsA, digitsB) : a.compareTo(b);
  }

  private static int digitsFrom(String text, int start) {
    int end = start;
    while (end < text.length() && isDigit(text.charAt(end))) {
      end++;
    }
    return end - start;
  }

  private static boolean isDigit(char c) {
    return '0' <= c && c <= '9';
  }
}
