kinelab_library(kinelab_limits PUBLIC absl::status absl::statusor fmt::fmt)
