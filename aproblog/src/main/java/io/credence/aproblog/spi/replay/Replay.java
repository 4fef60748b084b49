package io.credence.aproblog.spi.replay;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import org.jspecify.annotations.Nullable;

/**
 * A record's numbers beside those that its program gives now.
 *
 * @param version that of the Credence which wrote the record
 * @param session what the session held
 * @param recorded what the record's program gave when it was written
 */
public record Replay(
    Place place,
    String atom,
    String version,
    Settings settings,
    RecordedNumbers session,
    RecordedNumbers recorded,
    RecordedNumbers replayed,
    Verdict verdict) {
  /** The newest layout of a record. A later release raises it only if this one would misread. */
  static final int FORMAT = 1;

  /** How the numbers compare. */
  public enum Verdict {
    /** The recorded numbers come out with every digit, and are the session's but for rounding. */
    IDENTICAL,
    /** They come out but for rounding, as when another release adds in another order. */
    ROUNDING,
    /** They come out. The record says that the session took other draws, which it is near to. */
    OTHER_DRAWS,
    /** They differ, though by no more than other draws would explain. */
    NEAR,
    /** They differ by more than that. */
    DIFFERENT;

    public boolean agrees() {
      return this != NEAR && this != DIFFERENT;
    }
  }

  /**
   * Recomputes a record.
   *
   * @param parsed its JSON, as maps, lists, strings, numbers and booleans
   * @throws InputException at {@code place}, if it is no whole record
   */
  public static Replay of(@Nullable Object parsed, Place place) {
    try {
      Members record = new Members(parsed, "");
      if (record.whole("record") > FORMAT) {
        throw new InputException(
            place,
            "was written by Credence %s, in a later format. Replay it with that version."
                .formatted(record.text("version")));
      }
      return recompute(record, place);
    } catch (IllegalArgumentException | IndexOutOfBoundsException bad) {
      throw new InputException(
          place,
          "is not a whole record: %s. Pass the text that Credence.record gave, unchanged."
              .formatted(String.valueOf(bad.getMessage()).replaceFirst("\\.$", "")));
    }
  }

  private static Replay recompute(Members record, Place place) {
    Settings settings = settingsIn(record.object("settings"));
    RecordedNumbers session = RecordedNumbers.read(record.object("estimate"));
    RecordedNumbers recorded =
        record.has("replay") ? RecordedNumbers.read(record.object("replay")) : session;
    Members program = record.object("program");
    RecordedNumbers replayed = RecordedNumbers.of(RecordedProgram.conclude(program, settings));
    String atom = record.text("atom");
    if (!atom.equals(program.objects("atoms", each -> each).get(0).text("name"))) {
      throw new IllegalArgumentException("its program is not that of " + atom);
    }
    boolean reproduced = recorded.equalsButForRounding(replayed);
    Verdict verdict;
    if (reproduced && session.equalsButForRounding(replayed)) {
      verdict = recorded.equals(replayed) ? Verdict.IDENTICAL : Verdict.ROUNDING;
    } else if (session.isWithinError(replayed, settings.samples())) {
      verdict = reproduced && record.has("otherDraws") ? Verdict.OTHER_DRAWS : Verdict.NEAR;
    } else {
      verdict = Verdict.DIFFERENT;
    }
    return new Replay(
        place, atom, record.text("version"), settings, session, recorded, replayed, verdict);
  }

  static Settings settingsIn(Members settings) {
    return Settings.defaults()
        .withMethod(Method.named(settings.text("method")))
        .withSamples(settings.whole("samples"))
        .withSeed(settings.large("seed"))
        .withBudget(settings.whole("budget"))
        .withApproximate(settings.flag("approximate"));
  }
}
