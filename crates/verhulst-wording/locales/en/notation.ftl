### How the names in a model were read, and what a name with no value may have been meant as.
### $readings is a name or a product in backticks, or two of them with “or” between.

## Warnings

# $products: a list of notation-product, which may end with notation-more-products.
notation-read-as-products =
    { $count ->
        [one] Read as a product: { $products }.
       *[other] Read as products: { $products }.
    }
notation-product = `{ $name }` as `{ $factors }`
notation-more-products = { $count } more
notation-power-of-e = `e` is a parameter of this model, so `e^…` is a power of that parameter. For the exponential, write `exp(…)`.
notation-function-as-product = `{ $name }` has no definition, so `{ $name }(…)` is read as a product. If it is a function, add a line `{ $name }(x) = …`.
notation-taken-as-function = `{ $name }` is taken as a general function. Did you mean { $readings }?
notation-taken-as-parameter = `{ $name }` is taken as one parameter. Did you mean { $readings }?

## Names with no value

notation-no-value = `{ $name }` has no value
notation-no-value-as-divisor = `{ $name }` has no value, and as a divisor it has two readings
notation-no-value-as-exponent = `{ $name }` has no value, and as an exponent it has two readings
# For the names a and b, $settings is “a=1 b=1” and $keywords is “a=1, b=1”.
notation-no-value-help = give values after the model, as in `{ $settings }`
    .python = give values to the model, as in `.set({ $keywords })`
    .page = give it one in the text, or in its box. After a model to draw beside, write `{ $settings }`
# The name is one of the $factors of $product.
notation-no-value-in-product-help = give values after the model, as in `{ $settings }`. `{ $product }` is read as `{ $factors }` unless it has a value
    .python = give values to the model, as in `.set({ $keywords })`. `{ $product }` is read as `{ $factors }` unless it has a value
    .page = give it one in the text, or in its box. After a model to draw beside, write `{ $settings }`
notation-other-reading-help = did you mean { $readings }? If not, give it a value: `{ $name }=1`
    .python = did you mean { $readings }? If not, give it a value: `.set({ $name }=1)`
    .page = did you mean { $readings }? If not, give it a value in the text, or in its box
notation-undefined-function = the function `{ $name }` is not defined
notation-undefined-function-help = define it, as in `{ $name }(x) = x (1 - x)`, or leave out the brackets of a product. `derive` takes it as a general function
    .python = define it, as in `{ $name }(x) = x (1 - x)`, or leave out the brackets of a product. `.derive()` takes it as a general function
    .page = define it, as in `{ $name }(x) = x (1 - x)`, or leave out the brackets of a product. “Closed forms” takes it as a general function
