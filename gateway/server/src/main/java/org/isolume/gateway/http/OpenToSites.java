package org.isolume.gateway.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Opens routes to callers who are limited to some sites; without it they are refused. It promises
 * that the routes reach stored data only through the guarded channel, which checks the sites. On a
 * package, it covers the packages within it too.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE, ElementType.PACKAGE})
public @interface OpenToSites {}
