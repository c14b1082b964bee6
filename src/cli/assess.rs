//! `spatfall assess`: one published model, on its own inputs or the user's.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use serde_json::{Map, Value, json};
use spatfall_assessment::{Assessment, Error, Inputs, MODELS, Model, rounded};

use super::assess_folder::{self, Folder};
use super::figures::{bullets, typed};
use super::progress::Progress;
use super::{Console, Failure, Output, folders};

#[derive(Args)]
pub struct Assess {
    /// The model
    #[arg(value_parser = models())]
    model: String,
    /// Change one input, as in --set fishing=0.2 or --set survey=counts.csv (repeatable)
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// A TOML file of inputs; --set changes those in turn
    #[arg(long, value_name = "FILE")]
    inputs: Option<PathBuf>,
    /// List the model's inputs, and do not run it
    #[arg(long, conflicts_with_all = ["copy_inputs", "out", "no_report", "overwrite"])]
    list_inputs: bool,
    /// Write the model's inputs as files to edit, and do not run it
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "no_report", "overwrite"])]
    copy_inputs: Option<PathBuf>,
    /// The seed of the random numbers, for a model that draws any
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of replicates or draws, for a model that has them
    #[arg(long, value_name = "N")]
    replicates: Option<u64>,
    #[command(flatten)]
    output: Output,
}

/// The models' names, each with its question for `--help`.
pub fn models() -> PossibleValuesParser {
    PossibleValuesParser::new(MODELS.iter().map(|model| PossibleValue::new(model.name).help(model.question)))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::bad_input(error.to_string(), &error.help)
    }
}

impl Assess {
    pub fn execute(&self, console: Console) -> Result<(), Failure> {
        let model = Model::named(&self.model)?;
        let (inputs, mut warnings) = self.inputs(model)?;
        console.warn(&warnings);
        if self.list_inputs {
            return console.answer(&listed(model, &inputs), &inputs.to_json());
        } else if let Some(folder) = &self.copy_inputs {
            return copy(model, &inputs, folder, console);
        }
        let named =
            self.output.out.as_deref().map(|out| Folder::open(out, self.output.overwrite)).transpose()?;

        let progress = Progress::new(console);
        let outcome = (model.assess)(&inputs, &|done, total| progress.show(done, total));
        drop(progress);
        let mut assessment = outcome?;
        console.warn(&assessment.warnings);
        warnings.append(&mut assessment.warnings);
        assessment.warnings = warnings;

        let files = assessment.files(model, &inputs)?;
        let new = || Folder::open(&folders::create_new(&format!("{}-assessment", model.name))?, false);
        let folder = named.map_or_else(new, Ok)?;
        let tables = inputs.iter().filter_map(|(_, value)| match value {
            spatfall_assessment::Value::Table(data) => data.path.as_deref(),
            _ => None,
        });
        folder.write(&files, &tables.collect::<Vec<_>>())?;
        let text = conclude(&assessment, &folder.path, self.output.no_report)?;
        let mut document = document(&assessment, &folder.path);
        document["model"] = json!(model.name);
        console.answer(&text, &document)
    }

    /// The inputs as the user changed them, and what is doubtful in that.
    fn inputs(&self, model: &Model) -> Result<(Inputs, Vec<String>), Failure> {
        let mut inputs = model.inputs_with(&[])?;
        self.inputs.iter().try_for_each(|file| inputs.read(file))?;
        self.set.iter().try_for_each(|change| inputs.set(change))?;
        let mut warnings = inputs.warnings();
        for (key, value) in [("seed", self.seed), ("replicates", self.replicates)] {
            match value {
                Some(value) if inputs.iter().any(|(input, _)| input.key == key) => {
                    inputs.set(&format!("{key}={value}"))?;
                }
                Some(_) => warnings.push(format!("--{key} is not used: {} has no such input", model.name)),
                None => {}
            }
        }
        Ok((inputs, warnings))
    }
}

fn copy(model: &Model, inputs: &Inputs, folder: &Path, console: Console) -> Result<(), Failure> {
    let files = inputs.files(model);
    assess_folder::refuse_any_of(folder, files.iter().map(|(name, _)| name), "name another folder")?;
    assess_folder::write_all(folder, &files)?;
    let path = folder.join("inputs.toml");
    let text = format!(
        "Wrote {}. Edit it, and the tables that it names; then:\n  spatfall assess {} --inputs {}",
        path.display(),
        model.name,
        typed(&path)
    );
    console.answer(&text, &json!({ "inputs": path.to_string_lossy() }))
}

/// To the width of a terminal, keeping names such as `shell-rock` whole.
fn wrapping() -> textwrap::Options<'static> {
    textwrap::Options::new(100).word_splitter(textwrap::WordSplitter::NoHyphenation)
}

fn listed(model: &Model, inputs: &Inputs) -> String {
    let indented = wrapping().initial_indent("    ").subsequent_indent("    ");
    let mut text = format!("{}\n\n", textwrap::fill(model.question, wrapping()));
    for (input, value) in inputs.iter() {
        let value = value.shown().map(|shown| format!(" = {shown} {}", input.unit)).unwrap_or_default();
        let about = format!("{}. Give {}.", input.about.trim_end_matches('.'), input.allowed());
        text += &format!("{}{}\n{}\n", input.key, value.trim_end(), textwrap::fill(&about, &indented));
    }
    text
}

/// The answer, the results that fit on a line, and the limits.
fn told(assessment: &Assessment) -> String {
    let figure = |value: &Value| match value {
        Value::Number(number) => number.as_f64().map(|number| rounded(number, 4)),
        Value::Bool(is_so) => Some(if *is_so { "yes" } else { "no" }.to_owned()),
        Value::String(text) => Some(text.clone()),
        Value::Null => Some("none".to_owned()),
        Value::Array(_) | Value::Object(_) => None,
    };
    let lines: Vec<_> =
        assessment.results.iter().filter_map(|each| Some((&each.label, figure(&each.value)?))).collect();
    let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let mut text: String =
        assessment.answer.iter().map(|line| textwrap::fill(line, wrapping()) + "\n").collect();
    text.push('\n');
    text.extend(lines.iter().map(|(label, figure)| format!("  {label:width$}  {figure}\n")));
    text + &bullets("Limits", &assessment.limits)
}

/// Draws the report, unless it is not wanted, and says what was found.
pub fn conclude(assessment: &Assessment, folder: &Path, no_report: bool) -> Result<String, Failure> {
    let mut text = format!("{}\nThe results are in {}", told(assessment), folder.display());
    if !no_report {
        super::render::after_simulating(folder, &Default::default())?;
        text += &format!(". Start with {}", folder.join("report.html").display());
    }
    Ok(text)
}

pub fn document(assessment: &Assessment, folder: &Path) -> Value {
    let results = assessment.results.iter().map(|figure| (figure.key.clone(), figure.value.clone()));
    let mut document = Value::Object(results.collect::<Map<_, _>>());
    document["out"] = json!(folder.to_string_lossy());
    document["answer"] = json!(assessment.answer);
    document["warnings"] = json!(assessment.warnings);
    document["limits"] = json!(assessment.limits);
    document
}
