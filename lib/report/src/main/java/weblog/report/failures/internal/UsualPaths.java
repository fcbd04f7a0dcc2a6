package weblog.report.failures.internal;

import java.util.regex.Pattern;

/** Paths that are asked of every site, whether it has them or not. Their 404s are no fault. */
final class UsualPaths {
  private static final Pattern BY_CONVENTION =
      Pattern.compile(
          "(?i)(favicon[^/]*|apple-touch-icon[^/]*|browserconfig\\.xml|crossdomain\\.xml|\\.map"
              + "|/(robots|ads|app-ads|humans|security|llms)\\.txt|/sitemap[^/]*|/wpad\\.dat"
              + "|autodiscover\\.xml|apple-app-site-association)$|/\\.well-known/");

  /** Robots ask for these with a made-up referrer, and from many addresses. */
  private static final Pattern PROBED =
      Pattern.compile(
          "(?i)wp-login|xmlrpc|wp-admin|wlwmanifest|phpmyadmin|/administrator|/admin\\.php"
              + "|/\\.(env|git)|trackback|boaform");

  private UsualPaths() {}

  static boolean isAskedOfEverySite(String path) {
    return BY_CONVENTION.matcher(path).find() || PROBED.matcher(path).find();
  }
}
