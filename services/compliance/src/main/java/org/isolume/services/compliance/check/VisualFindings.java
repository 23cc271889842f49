package org.isolume.services.compliance.check;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualFinding;
import org.isolume.v1.VisualFinding.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Judges the answers to visual tests among a sheet's labelled values. One that failed fails the
 * display, and one that is not understood withholds a PASS.
 */
final class VisualFindings {
  private static final String FAULTS =
      "art[ei]fa[ck]t|defect|(dead|stuck|bad|hot|faulty) pixel|pixel fault|ghosting|flicker|banding"
          + "|contouring|distortion|reflections|glare|scratch|smudge|dirt|damage|burn.?in|cross.?talk";

  /** Any answer under such a label is the answer to a visual test. */
  private static final Pattern VISUAL =
      Pattern.compile(
          "visu[ae]l|by eye|sichtpr|目視|tg.?18.?(qc|oiq|ct|ad|mp|afc|cx)\\b|\\b(oiq|[sp]qc|smpte)\\b"
              + "|\\b(in)?visible|"
              + FAULTS);

  /** Under such a label, only a plain answer is: "Resolution" may as well give the pixels. */
  private static final Pattern PERHAPS_VISUAL =
      Pattern.compile(
          "pattern|patch|ramp|resolution|line.?pair|letter|contrast|uniform|quality|clean|geometr"
              + "|noise|reflect|pixel|\\bseen\\b|sharp|tg.?18|tg.?270|\\b9?5 ?%");

  private static final Pattern NOT_AN_ANSWER =
      Pattern.compile("\\b(comments?|notes?|remarks?|date|tester|observer|limit|criteri\\w+)\\b");
  private static final Pattern EARLIER = Pattern.compile("\\b(last|previous|prior)\\b");

  /** Under such a label, "no" and a lone letter find no fault. */
  private static final Pattern NO_QUESTION =
      Pattern.compile(
          "\\b(comments?|notes?|remarks?|tester|observer|initials|floor|wing|block|building|telescopic)\\b");

  private static final Pattern FAULT =
      Pattern.compile(FAULTS + "|problem|issue|fault|missing|invisible");
  private static final Pattern FAULT_FOUND = Pattern.compile("\\b(problem|issue|fault)s?\\b");
  private static final Pattern DENIAL =
      Pattern.compile("\\b(no(?!\\.)|not|free|without|absen\\w+)\\b");
  private static final Pattern ACCEPTANCE =
      Pattern.compile("\\b(ok|acceptable|pass(ed)?|within)\\b");

  private static final Pattern PASS =
      Pattern.compile("p|pass(ed)?|ok(ay)?|good|acceptable|satisfactory|i\\. ?o|bestanden|合格|[✓✔]");
  private static final Pattern FAIL =
      Pattern.compile(
          "f|fail(ed|s)?\\b.*|not (ok|acceptable)|nok|ng|bad|unacceptable|unsatisfactory"
              + "|n\\. ?i\\. ?o|nicht bestanden|不合格|[✗✘]");
  private static final Pattern YES = Pattern.compile("y|yes|true|ja|oui|present|visible|seen");
  private static final Pattern NO =
      Pattern.compile("n|no|false|nein|non|none( seen)?|absent|not (visible|seen)|0");
  private static final Pattern BARE_NO =
      Pattern.compile("[nf]|ng|no|false|falsch|faux|nein|non|nee|nej|nei|nie|não|нет|いいえ|否|아니[오요]");
  private static final Pattern ADVERSE =
      Pattern.compile(
          "(no|nein|non|nee|ng|nok|ko|n/g|n\\.g|nio|poor|bad|failure|reject(ed)?|faulty|defective"
              + "|unacceptable|unsatisfactory|inadequate|out of (tolerance|spec\\w*|limits?|range)"
              + "|mangelhaft|fehlerhaft|durchgefallen|schlecht|[ée]chec|mauvais|fall[oa]|afgekeurd"
              + "|(not|nicht|niet|pas|non)[ -](ok(ay)?|good|pass(ed)?|met|accept\\w+|satisf\\w+"
              + "|complian\\w+|conform\\w*|visible|seen|within|bestanden|erfüllt|sichtbar|in ordnung|bon)"
              + ")(\\s*[,;:(–-]\\s.*|\\s*\\(.*|\\s+(good|go|pass|ok|conforme|cumple|apto))?"
              + "|non-?complian\\w+|不良|不可|異常|불합격|[×✕❌☒]");
  private static final Pattern NOT_DONE =
      Pattern.compile("|[-–]|n/?a|not (done|tested|applicable|performed)");

  private VisualFindings() {}

  static void judge(CheckResponse.Builder reply) {
    for (LabelledValue value : reply.getMeasurements().getDetails().getOthersList()) {
      Outcome outcome = outcome(value.getLabel(), value.getValue());
      if (outcome != null) {
        reply.addVisualFindingsBuilder().setAnswer(value).setOutcome(outcome);
      }
    }
    String failed = named(reply.getVisualFindingsList(), Outcome.FAILED);
    String unclear = named(reply.getVisualFindingsList(), Outcome.UNCLEAR);
    if (!failed.isEmpty()) {
      reply
          .setSummary("Failed by eye: " + failed + ". The readings: " + reply.getSummary())
          .setVerdict(Verdict.FAIL)
          .setMarginal(false);
    }
    if (!unclear.isEmpty()) {
      Reservations.withhold(
          "It is not clear whether this is a visual test that was passed: "
              + unclear
              + ". Write pass or fail under a label with 'visual' in it, or leave it out with --ignore.",
          reply);
    }
  }

  /** Null if the value is no answer to a visual test. */
  static @Nullable Outcome outcome(String label, String value) {
    String question = plain(label);
    String answer = plain(value).replaceFirst("[.!]$", "");
    if (EARLIER.matcher(question).find()) {
      return null;
    }
    boolean visual = VISUAL.matcher(question).find();
    if (NOT_AN_ANSWER.matcher(question).find()
        || (!visual && !PERHAPS_VISUAL.matcher(question).find())) {
      return unclearIfNegative(question, answer);
    }
    if (PASS.matcher(answer).matches()) {
      return Outcome.PASSED;
    }
    if (FAIL.matcher(answer).matches()) {
      return Outcome.FAILED;
    }
    boolean yes = YES.matcher(answer).matches();
    if (yes || NO.matcher(answer).matches()) {
      boolean asksForFault = FAULT.matcher(question).find() && !ACCEPTANCE.matcher(question).find();
      boolean yesIsGood = asksForFault == DENIAL.matcher(question).find();
      // "No artefacts: none" and "Cx score: 0" are not answered by their words alone.
      boolean counted = answer.equals("0") || answer.startsWith("none") || answer.equals("absent");
      if (!counted || !yesIsGood) {
        return yes == yesIsGood ? Outcome.PASSED : Outcome.FAILED;
      }
    }
    if (!visual) {
      return unclearIfNegative(question, answer);
    }
    return NOT_DONE.matcher(answer).matches() ? Outcome.NOT_DONE : Outcome.UNCLEAR;
  }

  /** A value that is not understood may still say that something is wrong. */
  private static @Nullable Outcome unclearIfNegative(String question, String answer) {
    boolean asksForFault =
        FAULT_FOUND.matcher(question).find()
            && !ACCEPTANCE.matcher(question).find()
            && !DENIAL.matcher(question).find();
    boolean negative =
        BARE_NO.matcher(answer).matches()
            ? !NO_QUESTION.matcher(question).find()
                && !(asksForFault && NO.matcher(answer).matches())
            : FAIL.matcher(answer).matches()
                || ADVERSE.matcher(answer).matches()
                || (asksForFault && YES.matcher(answer).matches());
    return negative ? Outcome.UNCLEAR : null;
  }

  private static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }

  private static String named(List<VisualFinding> findings, Outcome outcome) {
    return findings.stream()
        .filter(finding -> finding.getOutcome() == outcome)
        .map(VisualFinding::getAnswer)
        .map(
            answer ->
                Text.quote(answer.getLabel())
                    + " is "
                    + Text.quote(answer.getValue())
                    + (answer.getCell().isEmpty() ? "" : " (" + answer.getCell() + ")"))
        .collect(Collectors.joining(", "));
  }
}
