package weblog.report.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weblog.rows.FetchedRows;

/** Hides the passwords and tokens in a text's queries and URLs. Every output goes through this. */
public final class Secrets {
  /** How the names of passwords end. */
  public static final String PASSWORD =
      "(?:(?<![a-z])|(?<=%5B))(?:pass|pw|pin)|pass(?:wd|wor[dt]|phrase|code)\\d?|pwd|senha|kennwort|mdp";

  private static final String NAME =
      PASSWORD
          + "|passw|pass\\b|secret|token|credential|sess|signature|nonce|ticket|jwt|saml|assertion|bearer"
          + "|csrf|xsrf|hmac|key(?!w)|auth(?!ors?\\b)|(?<![a-z])(?:sig|sid|otp|code|hash|state|clave)(?![a-z])";

  /** A value goes on to the next name. In a raw line, it ends with the URL at the latest. */
  private static final String VALUE = "((?:(?! HTTP/\\d)(?:\\\\\"|[^&\"]))*+)";

  /** Sixteen letters and digits in a row, or the start of a UUID. */
  private static final String RANDOM =
      "(?=[a-z]{0,40}\\d)(?=\\d{0,40}[a-z])[a-z\\d]{16}|[a-f\\d]{8}-[a-f\\d]{4}-";

  /** Each has the secret as its group: by its name, its looks, or as a URL's user and password. */
  private static final List<Pattern> SECRETS =
      List.of(
          Pattern.compile("(?i)(?:" + NAME + ")[\\w.%\\[\\]-]{0,40}=" + VALUE),
          Pattern.compile("(?i)[?&;][pkt]=(?!\\d{1,10}(?![^& \"]))" + VALUE),
          Pattern.compile(
              "(?i)[?&#;](?:[\\w.-]{1,40}=)?(?=[^&=\\s]{0,200}?(?:" + RANDOM + "))" + VALUE),
          Pattern.compile("://([^/?#@\\s]*:[^/?#\\s]*)@"));

  private Secrets() {}

  /** Arrays, maps and structs become text if they hold a secret. */
  public static Object hide(Object value) {
    if (!(value instanceof String || value instanceof List || value instanceof Map)) {
      return value;
    }
    String text = FetchedRows.text(value);
    BitSet marks = new BitSet();
    List<DecodedText> layers = DecodedText.of(text).layers();
    if (layers.size() > DecodedText.MAX_LAYERS) {
      return "(hidden)";
    }
    for (DecodedText layer : layers) {
      for (Pattern secret : SECRETS) {
        for (Matcher match = secret.matcher(layer.text); match.find(); ) {
          layer.mark(match.start(1), match.end(1), marks);
        }
      }
    }
    return marks.isEmpty() ? value : DecodedText.replace(text, marks, start -> "(hidden)");
  }
}
