package io.credence.aproblog;

import java.io.Serializable;

/**
 * A position in a user's file. Lines and columns count from 1; 0 means that it is not known.
 *
 * @param file the file's name, as the user gave it
 * @param line the line, or 0 for the file as a whole
 * @param column the column, or 0 for the line as a whole
 */
public record Place(String file, int line, int column) implements Serializable {

  /** The file as a whole. */
  public static Place of(String file) {
    return new Place(file, 0, 0);
  }

  /** {@code file:line:column}, without the parts that are not known. */
  @Override
  public String toString() {
    if (line <= 0) {
      return file;
    }
    return column <= 0 ? file + ":" + line : file + ":" + line + ":" + column;
  }
}
