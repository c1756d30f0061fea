package dev.latido.cli.dashboard.web;

import dev.latido.cli.UsageException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where the dashboard listens, by which names it may be asked, and who may see its data. */
public final class Access {
  public static final String LOOPBACK = "127.0.0.1";
  public static final String TOKEN_VARIABLE = "LATIDO_DASHBOARD_TOKEN";

  private static final String NAME = "[a-z0-9._-]+";
  private static final Pattern HOST_HEADER =
      Pattern.compile("(" + NAME + "|\\[[0-9a-f:.]+\\])(:\\d{1,5})?");
  private static final Pattern NUMERIC = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[.*\\]");

  /** Too long to guess, and fit for an HTTP header. */
  private static final Pattern TOKEN = Pattern.compile("[!-~]{16,512}");

  private final InetAddress address;
  private final String host;
  private final Set<String> names = new HashSet<>(Set.of("localhost", LOOPBACK, "[::1]"));
  private final byte @Nullable [] authorization;
  private @Nullable String userHeader;

  /**
   * Refuses to be reachable from elsewhere without a token.
   *
   * @param otherNames that browsers may use, such as that of a proxy
   */
  public Access(String host, List<String> otherNames, @Nullable String token) {
    this.address = resolve(host);
    this.host = (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host);
    if (token == null && !(address.isLoopbackAddress() && otherNames.isEmpty())) {
      throw new UsageException(
          "a dashboard that other machines can reach needs an access token; give --token-file or"
              + " set "
              + TOKEN_VARIABLE);
    }
    if (token != null && !TOKEN.matcher(token).matches()) {
      throw new UsageException(
          "the access token must be 16 to 512 ASCII characters with no space; make one with:"
              + " openssl rand -hex 24");
    }
    names.add(this.host.toLowerCase(Locale.ROOT));
    for (String name : otherNames) {
      if (!name.toLowerCase(Locale.ROOT).matches(NAME)) {
        throw new UsageException("--allow-host takes a name such as ward.example.org, not " + name);
      }
      names.add(name.toLowerCase(Locale.ROOT));
    }
    authorization = token == null ? null : ("Bearer " + token).getBytes(StandardCharsets.UTF_8);
  }

  /** Takes users' names from a header that a proxy sets. With null, the page asks for them. */
  public Access withUserHeader(@Nullable String name) {
    if (name != null && !name.matches("[A-Za-z0-9-]+")) {
      throw new UsageException("--user-header takes a name such as X-Forwarded-User");
    }
    userHeader = name;
    return this;
  }

  @Nullable String userHeader() {
    return userHeader;
  }

  public static Access loopback() {
    return new Access(LOOPBACK, List.of(), null);
  }

  InetAddress address() {
    return address;
  }

  /** The host as it stands in a URL that works on this machine. */
  String urlHost() {
    return address.isAnyLocalAddress() ? LOOPBACK : host;
  }

  /**
   * Keeps out a page whose own name has been pointed at this address. That takes a name, so an
   * address in numbers is safe. The port is free, since a tunnel or a container changes it.
   */
  boolean allowsHost(@Nullable String header) {
    Matcher parts = HOST_HEADER.matcher(header == null ? "" : header.toLowerCase(Locale.ROOT));
    return parts.matches()
        && (names.contains(parts.group(1))
            || (!address.isLoopbackAddress() && NUMERIC.matcher(parts.group(1)).matches()));
  }

  boolean allowsAuthorization(@Nullable String header) {
    // The time that isEqual takes depends only on the length of its first argument.
    return authorization == null
        || (header != null
            && MessageDigest.isEqual(header.getBytes(StandardCharsets.UTF_8), authorization));
  }

  private static InetAddress resolve(String host) {
    if (host.isBlank()) {
      throw new UsageException("--host is empty; give an address such as " + LOOPBACK);
    }
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new UsageException("--host " + host + " is neither an address nor a known name");
    }
  }
}
