package io.credence.aproblog.spi.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The text of a user's file, with no byte-order mark, and with every line ending in {@code \n}.
 *
 * <p>Unicode shows itself. Which code page any other file has, its bytes cannot tell, so the user
 * names it. Unnamed, it is Windows-1252, in which stored files must still open, and that is said.
 */
public final class SourceText {
  private static final int LARGEST_MEGABYTES = 512;
  private static final int LARGEST_BYTES = LARGEST_MEGABYTES << 20;
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final String DOS_END_OF_FILE = "\u001A";
  private static final Pattern ACCENTED =
      Pattern.compile("\\w{0,20}[^\\p{ASCII}][\\w[^\\p{ASCII}]]{0,20}");

  private SourceText() {}

  /**
   * The text of {@code file}.
   *
   * @throws InputException if it is missing, unreadable, a folder, not text, or over 512 MB
   */
  public static String read(Path file) {
    return decode(file.toString(), bytes(file));
  }

  /**
   * The content of {@code file}, undecoded.
   *
   * @throws InputException if it is missing, unreadable, a folder, or over 512 MB
   */
  public static byte[] bytes(Path file) {
    Place place = Place.of(file.toString());
    if (Files.isDirectory(file)) {
      throw new InputException(place, "this is a folder. Name the files in it instead.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) > LARGEST_BYTES) {
        throw tooLarge(place);
      }
      // A pipe has no size until it is read.
      byte[] bytes = in.readNBytes(LARGEST_BYTES);
      if (in.read() >= 0) {
        throw tooLarge(place);
      }
      return bytes;
    } catch (NoSuchFileException e) {
      String remedy =
          similarFile(file).map("Did you mean %s?"::formatted).orElse("Check the name and folder.");
      throw new InputException(place, "there is no such file. " + remedy);
    } catch (AccessDeniedException e) {
      throw new InputException(place, "you may not read this file. Check its permissions.");
    } catch (IOException e) {
      throw new InputException(
          place, "cannot be read (%s). Check the name and folder.".formatted(e.getMessage()));
    }
  }

  /**
   * The text in {@code bytes}; {@code name} stands for them in messages.
   *
   * @throws InputException if they are not text
   */
  public static String decode(String name, byte[] bytes) {
    return decode(
        name,
        bytes,
        Optional.empty(),
        warning -> System.getLogger("io.credence").log(System.Logger.Level.WARNING, warning));
  }

  /** The same, where the user may have named the code page of files that are not Unicode. */
  public static String decode(
      String name, byte[] bytes, Optional<Charset> codePage, Consumer<String> warnings) {
    if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new InputException(
          Place.of(name),
          "this is a workbook, a document or an archive, not text. Save it as CSV or plain text.");
    }
    Charset encoding = encoding(bytes, codePage);
    String text = tidy(strictly(name, bytes, encoding));
    if (text.indexOf('\0') >= 0) {
      throw new InputException(
          after(name, text.substring(0, text.indexOf('\0'))),
          "this is a NUL character, as binary data has. Remove it, or save the file as plain text, in UTF-8.");
    }
    Matcher word = ACCENTED.matcher(text);
    if (codePage.isEmpty() && !encoding.name().startsWith("UTF") && word.find()) {
      warnings.accept(
          ("%s: warning: this file is not UTF-8, so it is read as Windows-1252, which gives \"%s\"."
                  + " Save it as UTF-8, or give the command its code page with --encoding.")
              .formatted(after(name, text.substring(0, word.start())), word.group()));
    }
    return text;
  }

  /**
   * An edited text as the original file would hold it: in its encoding, with its byte-order marks
   * and its line ends. The edits must leave each line's number as {@link #decode} gave it.
   */
  public static byte[] savedLike(byte[] original, Optional<Charset> codePage, String edited) {
    Charset encoding = encoding(original, codePage);
    String raw = new String(original, encoding);
    Matcher ends = Pattern.compile("(?:\r\n?|\n)" + BYTE_ORDER_MARK + "?").matcher(raw);
    StringBuilder saved = new StringBuilder();
    while (raw.startsWith(BYTE_ORDER_MARK, saved.length())) {
      saved.append(BYTE_ORDER_MARK);
    }
    // Added lines end like the last one, and may name groups in letters that a code page lacks.
    String end = "\n";
    CharsetEncoder page = encoding.name().startsWith("UTF") ? null : encoding.newEncoder();
    for (int i = 0; i < edited.length(); i++) {
      char c = edited.charAt(i);
      if (c == '\n') {
        boolean found = ends.find();
        saved.append(found ? ends.group() : end);
        end = found ? ends.group().replace(BYTE_ORDER_MARK, "") : end;
      } else {
        saved.append(page == null || page.canEncode(c) ? c : "\\u%04x".formatted((int) c));
      }
    }
    saved.append(raw.endsWith(DOS_END_OF_FILE) ? DOS_END_OF_FILE : "");
    return saved.toString().getBytes(encoding);
  }

  /** UTF-16 starts with its mark, or with a character that has a zero byte. */
  private static Charset encoding(byte[] bytes, Optional<Charset> codePage) {
    if (startsWith(bytes, 0xFE, 0xFF) || startsWith(bytes, 0)) {
      return UTF_16BE;
    } else if (startsWith(bytes, 0xFF, 0xFE) || (bytes.length > 1 && bytes[1] == 0)) {
      return UTF_16LE;
    }
    return startsWith(bytes, 0xEF, 0xBB, 0xBF)
            || Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes)
        ? UTF_8
        : codePage.orElseGet(() -> Charset.forName("windows-1252"));
  }

  private static String strictly(String name, byte[] bytes, Charset encoding) {
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean failed = encoding.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString();
    if (failed) {
      throw new InputException(
          after(name, tidy(decoded)),
          ("this character is not valid in %s. Save the file as plain text in UTF-8, or give the"
                  + " command its code page with --encoding.")
              .formatted(encoding.name()));
    }
    return decoded;
  }

  private static Place after(String name, String before) {
    int line = 1 + (int) before.chars().filter(c -> c == '\n').count();
    return new Place(name, line, before.length() - before.lastIndexOf('\n'));
  }

  private static String tidy(String decoded) {
    // Files that were joined have a byte-order mark at the start of a later line.
    String text =
        decoded.replace("\r\n", "\n").replace('\r', '\n').replace("\n" + BYTE_ORDER_MARK, "\n");
    int start = 0;
    while (text.startsWith(BYTE_ORDER_MARK, start)) {
      start++;
    }
    return text.substring(start, text.length() - (text.endsWith(DOS_END_OF_FILE) ? 1 : 0));
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  private static Optional<Path> similarFile(Path missing) {
    Path folder = missing.toAbsolutePath().getParent();
    if (folder == null) {
      return Optional.empty();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return Spelling.nearest(
              String.valueOf(missing.getFileName()),
              files.limit(1000).map(file -> String.valueOf(file.getFileName())).toList())
          .map(missing::resolveSibling);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static InputException tooLarge(Place place) {
    return new InputException(
        place, "the file is over %s MB. Split it into smaller ones.".formatted(LARGEST_MEGABYTES));
  }
}
