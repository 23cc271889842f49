package org.isolume.services.compliance.check;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.isolume.v1.VisualFinding.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Reads an answer with its question. Wherever a label or its place shows that something was judged,
 * only an answer that is known to be positive passes. Elsewhere, known negative words still count.
 */
final class VisualAnswers {
  private static final String FAULTS =
      "art[ei]fa[ck]t|defect|(dead|stuck|bad|hot|faulty) pixel|pixel fault|ghosting|flicker|banding"
          + "|contouring|distortion|reflections|glare|scratch|smudge|dirt|damage|burn.?in|cross.?talk"
          + "|artefat|kratzer|pixelfehler|defekt|rayure|défaut|артефакт|アーチファクト|伪影";

  /** Any answer under such a label is the answer to a visual test. */
  private static final Pattern VISUAL =
      Pattern.compile(
          "vi[sz]u[ae]l|visiv|wizual|görsel|визуал|silmämäär|by eye|sicht(pr|kontr|test)|目[視视测]|視覚|视觉|육안|시각"
              + "|tg.?18.?(qc|oiq|ct|ad|mp|afc|cx)\\b|\\b(oiq|[sp]qc|smpte)\\b"
              + "|\\b(in)?visible|"
              + FAULTS);

  /** Under such a label, only a plain answer is: "Resolution" may as well give the pixels. */
  private static final Pattern PERHAPS_VISUAL =
      Pattern.compile(
          "pattern|patch|ramp|resolution|line.?pair|letter|contrast|uniform|quality|clean|geometr"
              + "|noise|reflect|pixel|\\bseen\\b|sharp|tg.?18|tg.?270|\\b9?5 ?%");

  /** A test pattern, by its code or in a language whose questions are not understood. */
  private static final Pattern TEST_PATTERN =
      Pattern.compile(
          "testbild|testbeeld|testbillede|testikuva|prüfbild|\\bmires?\\b|\\bpatr[oó]n\\b|padrão de teste|immagine (di )?test|obraz (test|kontrol)"
              + "|obrazec|tesztábra|test (image|deseni)|тест\\S* (изобр|табл|шабл)|パターン|测试图|測試圖|패턴"
              + "|^(qc|oiq|bn|gv|lp[hv]?|unl?|ch|kn|mm)[ -]?\\d{2}$|^qc$|\\bbriggs\\b");

  /** Labels that hold such words, and yet describe the equipment or head the form. */
  private static final Pattern DESCRIPTION =
      Pattern.compile(
          "\\b(source|used|generator|software|type|set|size|method|measurement|procedure|protocol|report|form|survey|qa|assurance|native)\\b"
              + "|^(?!letter).*quality control|^(test )?patterns$");

  /** The sheet's own verdict, which may rest on more than its readings. */
  private static final Pattern RESULT =
      Pattern.compile(
          "\\b(result\\w*|résultat|risultato|outcome|overall|verdict|conclusi\\w+|assessment|pass\\W+fail|p/f"
              + "|conform\\w+|\\w*ergebnis|bewertung|beurteilung|befund|esito|oordeel|wynik|tulos|sonuç|výsledek)\\b"
              + "|результат|заключение|判定|結果|合否|評価|结果|结论|판정|결과");

  /** What heads a column of answers. */
  private static final Pattern HEADING =
      Pattern.compile(
          "results?|résultat|resultado|ergebnis|esito|outcome|status|answer|value|comments?|cent(er|re)|position|判定|結果|结果|결과"
              + "|(pass|p|yes|y|ok|ja|oui)\\s*(/|or)\\s*(fail|f|no|n|nok|not ok|nein|non)");

  /** Numbers and codes, as in "2048 x 1536 pixels" or "TG18-LN12". */
  private static final Pattern FIGURES =
      Pattern.compile(
          "(?=.*\\d)([^\\p{L}]|(?<![a-z])([a-z]{1,3}|(mega)?pixels?|bits|aapm|series)(?![a-z]))*+|smpte|dicom");

  private static final Pattern NOT_AN_ANSWER =
      Pattern.compile(
          "\\b(comments?|notes?|remarks?|date|tester|observer|limit|criteri\\w+|tolerance|sign(ed|ature)|name|by|manager)\\b"
              + "|bemerkung|remarque|observaci|opmerking|備考|备注|비고");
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
      Pattern.compile(
          "p|pass(ed|es)?|(all )?(ok(ay)?|good)|fine|excellent|normal|acceptable|accepted|satisfactory|compliant|met"
              + "|within (tolerance|limits?|spec)|clean|sharp|smooth|uniform|i\\. ?o|io|in ordnung|bestanden|erfüllt|gut"
              + "|conforme|bon|correct[oa]?|cumple|apto|aprovado|superato|idoneo|goed(gekeurd)?|voldoet|akkoord"
              + "|godkänd|godkjent|godkendt|hyväksytty|pozytywny|vyhovuje|uygun|соответствует|норма"
              + "|合格|良好?|適合?|正常|通过|적합|합격|양호|[✓✔☑√○〇◯]");
  private static final Pattern FAIL =
      Pattern.compile(
          "f|fail(ed|s)?\\b.*|not (ok|acceptable)|nok|ng|bad|unacceptable|unsatisfactory"
              + "|n\\. ?i\\. ?o|nicht bestanden|不合格|不適合?|부적합|[✗✘]");
  private static final Pattern FAILED_ALONE = Pattern.compile("fail(ed)?|not ok|nok|ng|[✗✘]");
  private static final Pattern YES =
      Pattern.compile(
          "y|yes|true|ja|oui|s[iíì]|sim|tak|ano|evet|kyllä|да|はい|是|예|present|all|(all )?(visible|seen|resolved)");
  private static final Pattern NO =
      Pattern.compile(
          "n|no|false|nein|non|none( seen)?|nil|keine?|aucune?|ninguno|なし|无|absent|not (visible|seen)|0");
  private static final Pattern NONE =
      Pattern.compile("0|none.*|nil|absent|keine?|aucune?|ninguno|なし|无");
  private static final Pattern BARE_NO =
      Pattern.compile(
          "[nf]|ng|no|false|falsch|faux|nein|non|nee|nej|nei|nie|não|нет|いいえ|否|아니[오요]"
              + "|ei|ne|nem|nu|hayır|ні|не|όχι|לא|لا|không|tidak|ไม่|नहीं");

  /** "Not ..." and "failed", in languages whose labels are not known. */
  private static final Pattern FOREIGN_ADVERSE =
      Pattern.compile(
          "(ei|ej|inte|ikke|nie|niet|nicht|não|nem|nu|не|δεν|không|tidak|no se|non si) \\p{L}.*|.* değil"
              + "|hylätty|virheellinen|huono|underkänd|underkjent|dårlig|dålig|fejl|feil|onvoldoende|slecht|fout"
              + "|negatywny|niezgodn[yea]|niewidoczn[yea]|nevyhovuje|nevyhovující|başarısız|uygunsuz|respins|reprovado"
              + "|rechazado|suspenso|incorrect[oae]?|fallito|respinto|insufficiente|échoué|refusé|insuffisant|ungenügend"
              + "|неудовл.*|брак|плохо|gagal|失败|失敗|未通[过過]|不通[过過]|不可见|异常|不符合|見えない|불량|실패|[✖❎🗙☓⨯👎]\\uFE0F?");

  private static final Pattern ADVERSE =
      Pattern.compile(
          "(no|nein|non|nee|ng|nok|ko|n/g|n\\.g|nio|poor|bad|failure|reject(ed)?|faulty|defective"
              + "|unacceptable|unsatisfactory|inadequate|out of (tolerance|spec\\w*|limits?|range)"
              + "|mangelhaft|fehlerhaft|durchgefallen|schlecht|[ée]chec|mauvais|fall[oa]|afgekeurd"
              + "|(not|nicht|niet|pas|non)[ -](ok(ay)?|good|pass(ed)?|met|accept\\w+|satisf\\w+"
              + "|complian\\w+|conform\\w*|visible|seen|within|bestanden|erfüllt|sichtbar|in ordnung|bon)"
              + ")(\\s*[,;:(–-]\\s.*|\\s*\\(.*|\\s+(good|go|pass|ok|conforme|cumple|apto))?"
              + "|non-?complian\\w+|不良|不可|異常|불합격|[×✕❌☒]");
  private static final Pattern UNFIT =
      Pattern.compile(
          "\\b(un|not )(fit|suitable|acceptable|usable)\\b|do not use|out of service|(must be|needs?) replac");
  private static final Pattern NOT_DONE =
      Pattern.compile("|[-–]|n/?a|not (done|tested|applicable|performed)");

  private VisualAnswers() {}

  /** Whether a heading or a label says that what follows was judged by eye. */
  static boolean isVisual(String label) {
    return VISUAL.matcher(plain(label)).find();
  }

  static boolean isHeading(String value) {
    return HEADING.matcher(answer(value)).matches();
  }

  /** Whether a value is a plain pass, fail, yes or no. */
  static boolean isPlainAnswer(String value) {
    String answer = answer(value);
    return isPositive(answer)
        || FAIL.matcher(answer).matches()
        || BARE_NO.matcher(answer).matches();
  }

  /**
   * Null if the value is no answer to a visual test.
   *
   * @param listed whether it is an item of a checklist
   */
  static @Nullable Outcome outcome(String label, String value, boolean listed) {
    String question = plain(label);
    String answer = answer(value);
    if (EARLIER.matcher(question).find() || HEADING.matcher(answer).matches()) {
      return null;
    }
    // The answer may stand before its question. "Failed: 0" is a count.
    if (FAILED_ALONE.matcher(question).matches() && !answer.equals("0")) {
      return Outcome.UNCLEAR;
    }
    if (NOT_AN_ANSWER.matcher(question).find()) {
      return unclearIfNegative(question, answer);
    }
    boolean visual = VISUAL.matcher(question).find();
    if (!visual && !PERHAPS_VISUAL.matcher(question).find()) {
      return listed || RESULT.matcher(question).find() || TEST_PATTERN.matcher(question).find()
          ? unclearUnlessPositive(question, answer)
          : unclearIfNegative(question, answer);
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
      boolean counted = NONE.matcher(answer).matches();
      if (!counted || !yesIsGood) {
        return yes == yesIsGood ? Outcome.PASSED : Outcome.FAILED;
      }
    }
    if (!visual) {
      return DESCRIPTION.matcher(question).find()
          ? unclearIfNegative(question, answer)
          : unclearUnlessPositive(question, answer);
    }
    return NOT_DONE.matcher(answer).matches() ? Outcome.NOT_DONE : Outcome.UNCLEAR;
  }

  /** For an answer that a form says is a visual test's, under any label. */
  static Outcome outcomeOfTest(String label, String value) {
    String answer = answer(value);
    if (PASS.matcher(answer).matches() || FAIL.matcher(answer).matches()) {
      return PASS.matcher(answer).matches() ? Outcome.PASSED : Outcome.FAILED;
    }
    if (NOT_DONE.matcher(answer).matches()) {
      return Outcome.NOT_DONE;
    }
    // Whether yes is good depends on a question that must be understood.
    Outcome known = outcome(label, value, false);
    return known == null ? Outcome.UNCLEAR : known;
  }

  private static @Nullable Outcome unclearUnlessPositive(String question, String answer) {
    boolean known =
        isPositive(answer)
            || NO.matcher(answer).matches()
            || NOT_DONE.matcher(answer).matches()
            || FIGURES.matcher(answer).matches();
    return known ? unclearIfNegative(question, answer) : Outcome.UNCLEAR;
  }

  private static boolean isPositive(String answer) {
    return PASS.matcher(answer).matches() || YES.matcher(answer).matches();
  }

  private static String answer(String value) {
    String text = plain(value);
    return text.endsWith(".") || text.endsWith("!") ? text.substring(0, text.length() - 1) : text;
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
                || (FOREIGN_ADVERSE.matcher(answer).matches()
                    && !NO_QUESTION.matcher(question).find())
                || UNFIT.matcher(answer).find()
                || (asksForFault && YES.matcher(answer).matches());
    return negative ? Outcome.UNCLEAR : null;
  }

  private static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }
}
