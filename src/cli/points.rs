//! `certqe solve` and `certqe points`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::failure::Failure;
use super::limits::Limits;
use super::run::Run;
use super::source::Source;
use super::terminal;
use crate::{Error, Format, Kind, Options, Points, Problem};

#[derive(Args)]
#[command(
    after_help = "Examples:\n  certqe solve -e 'x^2 + y^2 = 4 and x*y = 1' --digits 30\n  certqe points -e 'y^2 = x^3 - x'"
)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Write the certificate to this file
    #[arg(long, value_name = "OUT.ron")]
    cert: Option<PathBuf>,
    /// The decimal places of each coordinate
    #[arg(long, value_name = "N", default_value_t = 15)]
    digits: u32,
    /// Print the rational univariate representation too
    #[arg(long, conflicts_with = "json")]
    exact: bool,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(
    arguments: &Arguments,
    find: fn(&Problem, &Options) -> Result<Points, Error>,
) -> Result<(), Failure> {
    let cert = arguments.cert.as_deref();
    let options = Options {
        digits: arguments.digits,
        no_certificate: cert.is_none(),
        ..arguments.limits.options()
    };
    let run = Run { options, cert };
    let points = run.solve(&run.problem(&arguments.source)?, find)?;
    points.certificate().map(|certificate| run.save(certificate)).transpose()?;

    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    if arguments.json {
        terminal::json(&mut out, &to_json(&points))?;
    } else {
        write_text(&mut out, &points, arguments)?;
    }
    Ok(out.flush()?)
}

fn write_text(out: &mut impl Write, points: &Points, arguments: &Arguments) -> std::io::Result<()> {
    let (names, count) = (points.variables(), points.iter().len());
    let plural = if count == 1 { "" } else { "s" };
    match points.kind() {
        _ if count == 0 => writeln!(out, "# no real solution")?,
        Kind::Solve => {
            writeln!(out, "# {count} real solution{plural} of {} complex", points.degree())?
        }
        _ => writeln!(out, "# {count} point{plural}, at least one on each connected component")?,
    }
    for point in points.iter() {
        let decimals = point.decimals(arguments.digits as usize);
        let coordinates: Vec<String> =
            names.iter().zip(decimals).map(|(name, x)| format!("{name} = {x}")).collect();
        terminal::line(&mut *out, coordinates.join(", "))?;
    }
    if arguments.exact {
        writeln!(
            out,
            "# in order, at the real roots of w(t) = {}",
            points.eliminant(Format::Text)
        )?;
        for (name, (numerator, scale)) in names.iter().zip(points.coordinates(Format::Text)) {
            terminal::line(&mut *out, format!("# {name} = ({numerator}) / ({scale}*w'(t))"))?;
        }
    }
    if points.checking_time().is_none() {
        writeln!(out, "# not checked")?;
    }
    Ok(())
}

fn to_json(points: &Points) -> serde_json::Value {
    let listed = (1..).zip(points.iter()).map(|(root, point): (usize, _)| {
        json!({ "box": point.bounds(), "exact": { "root": root, "interval": point.root() } })
    });
    let coordinate = |(numerator, scale)| json!({ "numerator": numerator, "scale": scale });
    json!({
        "status": "solved",
        "claim": points.kind().name(),
        "variables": points.variables(),
        "points": listed.collect::<Vec<_>>(),
        "representation": {
            "degree": points.degree(),
            "eliminant": points.eliminant(Format::Text),
            "coordinates": points.coordinates(Format::Text).into_iter().map(coordinate).collect::<Vec<_>>(),
        },
        "checked": points.checking_time().is_some(),
        "solve_seconds": points.solving_time().as_secs_f64(),
        "check_seconds": points.checking_time().map(|time| time.as_secs_f64()),
    })
}
