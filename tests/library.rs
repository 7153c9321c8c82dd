//! The library as a program sees it. The examples of its front page are tests too.

use std::error::Error as _;
use std::sync::Mutex;
use std::time::Duration;

use snsearch::{
    Build, Check, Error, ErrorKind, Format, Method, Network, Place, Problem, Reader, Search,
    Selection, Stop, Verify, emit,
};

#[test]
fn each_method_certifies_each_kind_of_problem() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    for (problem, size) in [
        (Problem::sorting(6), 12),
        (Problem::merging(&[3, 4]), 8),
        (Problem::sorting(6).selecting(&[Selection::Top(2)]).unwrap(), 8),
        (Problem::sorting(4).after([(0, 1), (2, 3)]).unwrap(), 3),
    ] {
        for (method, threads) in [(Method::Prune, 1), (Method::Bound, 1), (Method::Bound, 3)] {
            let search = Search::new(problem.clone()).method(method).threads(threads);
            let answer = search.certify(&path).unwrap();
            assert_eq!(
                (answer.lower(), answer.upper(), answer.stopped()),
                (size, Some(size), None)
            );
            let proof = Check::new().file(&path).unwrap();
            assert_eq!((proof.problem(), proof.lower()), (&problem, size));
            for network in [answer.network(), proof.network()] {
                assert_eq!(network.unwrap().verify(&problem, None).unwrap().counterexample, None);
            }
            let read = Reader::new().file(&path).unwrap();
            assert_eq!(read.network.verify(&read.problem, None).unwrap().counterexample, None);
        }
    }
}

#[test]
fn a_search_builds_on_a_proof_and_keeps_it_when_stopped() {
    let folder = tempfile::tempdir().unwrap();
    let [seven, eight] = ["7", "8"].map(|name| folder.path().join(name));
    Search::new(Problem::sorting(7)).certify_as(&seven, Format::Sortnetopt).unwrap();
    let start = Check::new().file(&seven).unwrap();
    let bounds = Mutex::new(Vec::new());
    let search = Search::new(Problem::sorting(8)).start_from(&start);
    let search = search.on_progress(|news| bounds.lock().unwrap().extend(news.lower()));
    assert_eq!(search.certify(&eight).unwrap().to_string(), "S(8) = 19");
    assert_eq!(bounds.lock().unwrap().last(), Some(&19));

    let stopped =
        Search::new(Problem::sorting(8)).time_limit(Duration::ZERO).certify(&eight).unwrap();
    assert!(stopped.stopped() == Some(Stop::TimeLimit) && stopped.kept_earlier_certificate());
    assert_eq!(Check::new().file(&eight).unwrap().lower(), 19);
}

#[test]
fn a_damaged_certificate_is_refused_and_a_missing_one_fails() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    assert_eq!(Check::new().file(&path).unwrap_err().kind(), ErrorKind::Failed);
    Search::new(Problem::sorting(5)).certify_as(&path, Format::Text).unwrap();
    let log = std::fs::read_to_string(&path).unwrap();
    std::fs::write(&path, log.replace("optimal 9", "optimal 10")).unwrap();
    assert_eq!(Check::new().file(&path).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn bytes_in_any_format_prove_what_their_file_does() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in
        [("a", Format::Native), ("b.zst", Format::Text), ("c", Format::Sortnetopt)]
    {
        let path = folder.path().join(name);
        Search::new(Problem::sorting(6)).certify_as(&path, format).unwrap();
        let bytes = std::fs::read(&path).unwrap();
        let proof = Check::new().bytes(&bytes[..]).unwrap();
        assert_eq!(proof.to_string(), Check::new().file(&path).unwrap().to_string());
        assert!(Check::new().bytes(&bytes[..bytes.len() - 5]).is_err());
        assert!(Search::new(Problem::sorting(7)).start_from(&proof).find().is_err());
    }
}

#[test]
fn an_error_has_its_file_its_place_and_its_source() {
    let folder = tempfile::tempdir().unwrap();
    let [text, missing] = ["text", "no/file"].map(|name| folder.path().join(name));
    std::fs::write(&text, "0:1\n1:2\n2:2\n").unwrap();
    for error in [Reader::new().file(&text).unwrap_err(), Reader::new().all(&text).unwrap_err()] {
        assert_eq!((error.path(), error.place()), (Some(&*text), Some(Place::Line(3))));
    }
    let search = || Search::new(Problem::sorting(3));
    for error in [
        Reader::new().file(&missing).unwrap_err(),
        search().certify(&missing).unwrap_err(),
        search().checkpoint(text.join("saved")).find().unwrap_err(),
    ] {
        assert!(
            error.path().is_some() && error.source().unwrap().is::<std::io::Error>(),
            "{error}"
        );
    }
    fn has_the_released_traits<T: Clone + Send + Sync + std::panic::UnwindSafe + 'static>() {}
    has_the_released_traits::<Error>();
}

#[test]
fn no_error_names_a_flag() {
    let folder = tempfile::tempdir().unwrap();
    let [log, other] = ["log", "other"].map(|name| folder.path().join(name));
    let (five, network) = (Problem::sorting(5), Network::new(5, [(0, 1)]).unwrap());
    Search::new(five.clone()).certify(&log).unwrap();
    let proof = Check::new().file(&log).unwrap();
    let mut signed = emit::Options::new(emit::Format::C);
    signed.signed = true;
    for (error, name) in [
        (Reader::new().text("# a\n\n0:1\n\n# b\n\n0:1,1:2,0:1").unwrap_err(), "`pick`"),
        (Reader::new().text("[]").unwrap_err(), "`channels`"),
        (Search::new(five.clone()).start_from(&proof).find().unwrap_err(), "`start_from`"),
        (
            Search::new(five.clone())
                .method(Method::Bound)
                .certify_as(other, Format::Text)
                .unwrap_err(),
            "`Format::Native`",
        ),
        (Check::new().convert(&log, &log, Format::Sortnetopt).unwrap_err(), "`force`"),
        (Check::new().memory(1).file(&log).unwrap_err(), "`memory`"),
        (network.emit(&five, &signed).unwrap_err(), "`signed`"),
    ] {
        let text = format!("{error} {error:?}");
        assert!(text.contains(name) && !text.contains("--"), "{text}");
    }
    let stopped = Verify::new(five.clone()).time_limit(Duration::ZERO).network(&network);
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Stopped);
    let stopped = network.verify(&five, Some(Duration::ZERO));
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Failed);
}

#[test]
fn nonsense_is_an_error_and_no_panic() {
    let network = Network::new(3, [(0, 1), (2, 1)]).unwrap();
    assert_eq!(network.to_string(), "0:1,2:1");
    for problem in [
        Problem::sorting(0),
        Problem::sorting(257),
        Problem::sorting(usize::MAX),
        Problem::merging(&[]),
        Problem::merging(&[3, 0]),
        Problem::merging(&[usize::MAX, 4]),
    ] {
        assert!(Search::new(problem.clone()).find().is_err());
        assert!(network.verify(&problem, None).is_err());
        assert!(Build::new(problem.clone()).run().is_err());
        assert!(Build::new(problem.clone()).improve(&network).is_err());
        assert!(network.emit(&problem, &emit::Options::new(emit::Format::C)).is_err());
        assert!(problem.selecting(&[Selection::Median]).is_err());
    }
    assert!(Search::new(Problem::sorting(17)).find().is_err());
    assert!(network.verify(&Problem::sorting(4), None).is_err());
    for pair in [(1, 1), (0, 3), (256, 1)] {
        assert!(Network::new(3, [pair]).is_err() && Problem::sorting(3).after([pair]).is_err());
    }
    assert!(Problem::sorting(3).after([(1, 0)]).is_err());
    assert!(Network::new(2, std::iter::repeat((0, 1))).is_err());
    assert!(Reader::new().channels(usize::MAX).text("0:1").is_err());
}
