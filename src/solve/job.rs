//! What a caller may ask of a search, and which method then answers.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::checking::Proof;
use super::course::Course;
use super::progress::{Listener, Progress};
use super::target::Target;
use crate::certificate::Format;
use crate::error::Error;
use crate::files::default_memory_limit;
use crate::model::{Measure, Problem};
use crate::search::{Cluster, Method, Request};
use crate::sets::MAX_WIDTH;

/// The widest problem that gets generate-and-prune when no method is named.
const WIDEST_PRUNED: usize = 8;

/// A search for the fewest comparators, or layers, that solve a problem of up to 16 channels.
///
/// A search that is stopped ends like any other, with an [`Answer`] and a certificate of what it
/// has proven.
#[derive(Debug)]
#[must_use]
pub struct Search<'a> {
    request: Request,
    method: Option<Method>,
    start: Option<&'a Proof>,
    checkpoint: Option<PathBuf>,
    time_limit: Option<Duration>,
    memory: Option<u64>,
    threads: Option<usize>,
    force: bool,
    stop: Option<&'a AtomicBool>,
    listener: Listener<'a>,
    cluster: Option<&'a Cluster>,
}

impl<'a> Search<'a> {
    /// A search that goes on until its bounds meet, on all cores and with 80% of the memory.
    pub fn new(problem: Problem) -> Self {
        Self {
            request: Request { problem, measure: Measure::Size, at_least: None },
            method: None,
            start: None,
            checkpoint: None,
            time_limit: None,
            memory: None,
            threads: None,
            force: false,
            stop: None,
            listener: Listener::default(),
            cluster: None,
        }
    }

    /// Uses this method, and not the one that suits the problem's width and the format.
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Looks for the fewest layers, or as by default for the fewest comparators.
    ///
    /// ```
    /// use snsearch::{Measure, Problem, Search};
    ///
    /// let answer = Search::new(Problem::sorting(7)).minimize(Measure::Depth).find()?;
    /// assert_eq!(answer.to_string(), "D(7) = 6");
    /// assert_eq!(answer.depth_lower(), answer.network().map(|network| network.depth()));
    /// # Ok::<(), snsearch::Error>(())
    /// ```
    pub fn minimize(mut self, measure: Measure) -> Self {
        self.request.measure = measure;
        self
    }

    /// Ends once this many comparators, or layers, are proven necessary, or a network has fewer.
    pub fn at_least(mut self, size: usize) -> Self {
        self.request.at_least = Some(size);
        self
    }

    /// Starts from what a derivation proves. Its file must stay as it is until the search ends.
    pub fn start_from(self, proof: &'a Proof) -> Self {
        Self { start: Some(proof), ..self }
    }

    /// Saves progress in this folder, and resumes from it if it holds some.
    pub fn checkpoint(self, folder: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(folder.into()), ..self }
    }

    /// Stops after this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Keeps the resident memory of the whole process within this many bytes, or else stops.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Runs on this many threads of its own, and not on rayon's current pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Lets the certificate replace any file.
    ///
    /// ```
    /// use snsearch::{Check, Problem, Search};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("n6.cert");
    /// Search::new(Problem::sorting(6)).certify(&path)?;
    /// let weaker = Search::new(Problem::sorting(6)).at_least(8);
    /// assert!(weaker.certify(&path)?.kept_earlier_certificate());
    /// weaker.force(true).certify(&path)?;
    /// assert_eq!(Check::new().file(&path)?.lower(), 8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Stops once `flag` is set, which any thread may do.
    pub fn stop_when(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Calls `listener` with news of the search.
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        Self { listener: Listener::new(listener), ..self }
    }

    /// Shares the work with the other ranks of a cluster that this process leads.
    pub(crate) fn cluster(self, cluster: &'a Cluster) -> Self {
        Self { cluster: Some(cluster), ..self }
    }

    /// Runs the search. Nothing checks its answer: only a certificate proves it.
    ///
    /// # Errors
    ///
    /// If the problem or the options make no sense, or the checkpoint cannot be used.
    pub fn find(&self) -> Result<Answer, Error> {
        self.run(None)
    }

    /// Runs the search and writes a certificate to a file, or to standard output for `-`.
    ///
    /// The file is replaced only once the certificate is whole. A proof that claims more of the
    /// same problem is left alone, as [`Answer::kept_earlier_certificate`] tells.
    ///
    /// # Errors
    ///
    /// As [`Search::find`], and if the file cannot be written.
    pub fn certify(&self, path: impl AsRef<Path>) -> Result<Answer, Error> {
        self.certify_as(path, Format::Native)
    }

    /// Like [`Search::certify`], in any format.
    ///
    /// # Errors
    ///
    /// As [`Search::certify`], and if the format cannot hold such a certificate.
    pub fn certify_as(&self, path: impl AsRef<Path>, format: Format) -> Result<Answer, Error> {
        let (force, listener) = (self.force, &self.listener);
        let memory: u64 = self.memory.unwrap_or_else(default_memory_limit);
        self.run(Some(Target { path: path.as_ref(), format, force, memory, listener }))
    }

    /// The method that will run, for a certificate in `format` if there is to be one.
    pub(crate) fn plan(&self, format: Option<Format>, has_start: bool) -> Result<Method, Error> {
        let problem = &self.request.problem;
        problem.validate(MAX_WIDTH).map_err(Error::new)?;
        let measure: Measure = self.request.measure;
        if measure == Measure::Depth && self.method.is_some() {
            return Err(Error::new("both methods are for size; leave out --method for depth"));
        }
        let method = self.method.unwrap_or(match format {
            // It writes a derivation too.
            _ if measure == Measure::Depth => Method::Bound,
            Some(Format::Text) => Method::Prune,
            Some(Format::Sortnetopt) => Method::Bound,
            _ if problem.channels > WIDEST_PRUNED || has_start => Method::Bound,
            _ => Method::Prune,
        });
        if method == Method::Prune && has_start {
            return Err(Error::new(
                "only the bound search can build on --from; leave out --method prune and --format text",
            ));
        }
        match format.and_then(|format| format.refusal(method.kind(), problem, measure)) {
            Some(refusal) => Err(Error::new(refusal)),
            None => Ok(method),
        }
    }

    fn run(&self, target: Option<Target>) -> Result<Answer, Error> {
        let method = self.plan(target.map(|target| target.format), self.start.is_some())?;
        let run = || {
            let alone = Cluster::alone();
            let course = Course {
                request: &self.request,
                method,
                start: self.start,
                checkpoint: self.checkpoint.as_deref(),
                target,
                deadline: self.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
                memory: self.memory.unwrap_or_else(default_memory_limit),
                stop: self.stop,
                listener: &self.listener,
                cluster: self.cluster.unwrap_or(&alone),
            };
            course.run()
        };
        let Some(threads) = self.threads else { return run() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| Error::new(format!("cannot start {threads} threads: {error}")))?
            .install(run)
    }
}
