package weblog.report.summary.internal;

import static org.apache.spark.sql.functions.when;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Tells pages from other files, by the ending of their path. */
final class FileKinds {
  private static final String KIND =
      "CASE"
          + when("image", "png jpg jpeg gif svg ico webp avif jxl heic bmp xbm tif tiff cur")
          + when("script", "css js mjs")
          + when(
              "media",
              """
              mp3 mp4 m4a m4v webm wav ogg oga ogv opus flac aac mov avi mkv mpg mpeg wmv wma flv au
              aiff mid""")
          + when(
              "support",
              """
              woff woff2 ttf otf eot map wasm webmanifest swf json xml txt rss atom ts m4s m3u8 m3u
              mpd vtt srt pbf mvt glb gltf""")
          + when(
              "download",
              """
              pdf ps eps doc docx xls xlsx ppt pptx odt ods odp rtf epub mobi csv zip gz tgz bz2 xz
              zst 7z rar tar jar war whl gem deb rpm apk ipa exe msi dmg pkg iso img bin appimage
              torrent log sql bak ics""")
          + " ELSE 'page' END";

  private FileKinds() {}

  /**
   * Adds {@code file_kind}: page, script (with styles), image, media (sound and film), support
   * (fonts, data, video segments) or download.
   */
  static Dataset<Row> addTo(Dataset<Row> withPath) {
    String ending = "lower(substring_index(substring_index(path, ';', 1), '.', -1)) AS extension";
    return withPath
        .selectExpr("*", ending)
        .selectExpr("*", KIND + " AS file_kind")
        .drop("extension");
  }

  private static String when(String kind, String endings) {
    return " WHEN extension IN ('" + endings.replaceAll("\\s+", "', '") + "') THEN '" + kind + "'";
  }
}
