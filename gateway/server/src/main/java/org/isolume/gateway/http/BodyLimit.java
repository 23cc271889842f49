package org.isolume.gateway.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The largest request body of a route, in place of 1 MiB. Up to 256 MiB, the body has been received
 * when the controller runs. A route that allows more must take an {@code InputStream}, which
 * arrives with back-pressure, and must count the bytes itself if no length was declared.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface BodyLimit {
  /** In bytes. */
  long value();
}
