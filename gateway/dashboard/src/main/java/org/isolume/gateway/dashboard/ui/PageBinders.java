package org.isolume.gateway.dashboard.ui;

import io.micronaut.core.convert.ArgumentConversionContext;
import io.micronaut.core.convert.MutableConversionService;
import io.micronaut.core.convert.TypeConverterRegistrar;
import io.micronaut.core.type.Argument;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.bind.binders.TypedRequestArgumentBinder;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;

/** The binding of {@link PageRequest} and {@link FormValues} to controllers' parameters. */
@Singleton
final class PageBinders implements TypedRequestArgumentBinder<PageRequest>, TypeConverterRegistrar {
  @Override
  public Argument<PageRequest> argumentType() {
    return Argument.of(PageRequest.class);
  }

  @Override
  public BindingResult<PageRequest> bind(
      ArgumentConversionContext<PageRequest> context, HttpRequest<?> http) {
    return () -> Optional.of(PageRequest.of(http));
  }

  @Override
  public void register(MutableConversionService conversions) {
    conversions.addConverter(Map.class, FormValues.class, FormValues::new);
    // The default value of an empty body, on forms that need none of their fields.
    conversions.addConverter(String.class, FormValues.class, text -> FormValues.EMPTY);
  }
}
