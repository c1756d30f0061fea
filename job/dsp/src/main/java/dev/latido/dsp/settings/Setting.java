package dev.latido.dsp.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/**
 * Marks a record component as a setting. Its key is the component's name in kebab case, behind the
 * names of the records that hold it: {@code ecg.refractory-seconds}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
@API(status = API.Status.STABLE)
public @interface Setting {
  /** The default, as a user would type it. Empty means null for a boxed number. */
  String value();

  /** One or two sentences for the settings reference. */
  String doc();

  double min() default Double.NEGATIVE_INFINITY;

  double max() default Double.POSITIVE_INFINITY;
}
