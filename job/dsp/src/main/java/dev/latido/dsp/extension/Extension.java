package dev.latido.dsp.extension;

import org.apiguardian.api.API;

/**
 * Adds alert rules, detectors or measures to the job. It is found with {@link
 * java.util.ServiceLoader}, so it is public, has a constructor without arguments, and is named in
 * {@code META-INF/services/dev.latido.dsp.extension.Extension}.
 */
@API(status = API.Status.STABLE)
public interface Extension {
  /** In lower case with hyphens. Its settings have the keys {@code extensions.NAME.*}. */
  String name();

  /** Says what it adds. It is called in each process that runs the job, and must say the same. */
  void register(ExtensionRegistry registry);
}
