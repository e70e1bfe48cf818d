//! How a folder of `pages` declares its routes.
//!
//! The constructor that a route is made with decides who may reach its handler, and which context the handler
//! receives. Handlers are boxed, so that the router is compiled once and not once for each page.

use axum::extract::Request;
use axum::http::Method;
use axum::response::Response;
use futures_util::future::BoxFuture;

use crate::request::{CurrentUser, OrgContext, RequestContext};
use crate::response::AppError;
use crate::ui::{Page, PageResult};

/// What a handler returns.
pub enum Reply {
    /// A page, to be rendered inside the shell.
    Page(Box<Page>),
    /// A finished response, such as a download or a redirect.
    Response(Response),
}

impl From<Page> for Reply {
    fn from(page: Page) -> Self {
        Self::Page(Box::new(page))
    }
}

impl From<Response> for Reply {
    fn from(response: Response) -> Self {
        Self::Response(response)
    }
}

pub(super) type ReplyFuture = BoxFuture<'static, Result<Reply, AppError>>;

type BoxedHandler<Context> = Box<dyn Fn(Context, Request) -> ReplyFuture + Send + Sync>;

/// A handler, with who may reach it.
pub enum Handler {
    Public(BoxedHandler<RequestContext>),
    SignedIn(BoxedHandler<CurrentUser>),
    Staff(BoxedHandler<CurrentUser>),
    /// For those who may open the organization that the path's `{alias}` names.
    Organization(BoxedHandler<OrgContext>),
}

/// One method and path pattern of the console, with its handler.
pub struct Route {
    pub method: Method,
    pub path: &'static str,
    pub handler: Handler,
}

/// The future of an `async fn` that returns a [`Page`], a [`Response`] or a [`Reply`].
pub trait HandlerFuture: Send + 'static {
    fn boxed(self) -> ReplyFuture;
}

impl<F, R> HandlerFuture for F
where
    F: Future<Output = Result<R, AppError>> + Send + 'static,
    R: Into<Reply>,
{
    fn boxed(self) -> ReplyFuture {
        Box::pin(async move { self.await.map(Into::into) })
    }
}

impl Route {
    fn get(path: &'static str, handler: Handler) -> Self {
        Self { method: Method::GET, path, handler }
    }

    /// A page for anyone, signed in or not.
    pub fn public<F: HandlerFuture>(path: &'static str, page: fn(RequestContext) -> F) -> Self {
        Self::get(path, Handler::Public(Box::new(move |request, _| page(request).boxed())))
    }

    /// A page for any user or staff member who is signed in.
    pub fn signed_in<F: HandlerFuture>(path: &'static str, page: fn(CurrentUser) -> F) -> Self {
        Self::get(path, Handler::SignedIn(Box::new(move |viewer, _| page(viewer).boxed())))
    }

    /// A page for staff only.
    pub fn staff<F: HandlerFuture>(path: &'static str, page: fn(CurrentUser) -> F) -> Self {
        Self::get(path, Handler::Staff(Box::new(move |viewer, _| page(viewer).boxed())))
    }

    /// A page of an organization that needs nothing but its snapshot. The page checks its own permissions.
    pub fn org_page(path: &'static str, page: fn(&OrgContext) -> PageResult) -> Self {
        Self::get(path, Handler::Organization(Box::new(move |ctx, _| async move { page(&ctx) }.boxed())))
    }

    /// As [`Self::org_page`], for a page that also queries the store, or for a download.
    pub fn org_async<F: HandlerFuture>(path: &'static str, page: fn(OrgContext) -> F) -> Self {
        Self::get(path, Handler::Organization(Box::new(move |ctx, _| page(ctx).boxed())))
    }

    /// A form of an organization that carries a file, and so cannot go through a server function.
    /// The handler must limit the size of the body itself.
    pub fn org_upload<F: HandlerFuture>(path: &'static str, receive: fn(OrgContext, Request) -> F) -> Self {
        let handler = Handler::Organization(Box::new(move |ctx, posted| receive(ctx, posted).boxed()));
        Self { method: Method::POST, path, handler }
    }
}
