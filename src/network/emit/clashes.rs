//! The user's names that may clash with another. Whether they do depends on the compiler, its flags and the
//! rest of the program, so the code is written all the same.

use super::{Options, reserved};

/// A warning for each such name.
pub fn all(options: &Options) -> Vec<String> {
    let warning = |flag: &str, name: &str, cause: &str| {
        format!("{flag} {name}: that is {cause}, and may clash")
    };
    let own: Option<String> = options
        .name
        .as_deref()
        .and_then(|name| Some(warning("--name", name, of_name(name, options)?)));
    let types = [("--type", &options.element), ("--payload-type", &options.payload_type)];
    let types = types.into_iter().filter_map(|(flag, text)| {
        let word: &str = text
            .as_deref()?
            .split_whitespace()
            .find(|word| reserved::is_variable(word, options))?;
        Some(warning(flag, word, "a variable of the code"))
    });
    own.into_iter().chain(types).collect()
}

fn of_name(name: &str, options: &Options) -> Option<&'static str> {
    let names_a_type = || options.foreign_names().any(|word| reserved::is_defined_with(word, name));
    // C++ may include a header in C.
    let is_taken_in_cpp = || options.inline && reserved::is_taken_in_cpp(name);
    reserved::cause(name, options.format)
        .or(names_a_type().then_some("taken by the type"))
        .or(is_taken_in_cpp().then_some("taken in C++"))
}
